import { table } from "arquero";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import {
  Button,
  Chart,
  Dropdown,
  HBox,
  interact,
  Label,
  lineChart,
  link,
  LogSlider,
  Play,
  ProgressBar,
  Slider,
  Tabs,
  Toggle,
} from "../../../dist/index.js";
import { decodeRows, encodeRows } from "../../../src/show/widgets/columns.js";

/** What the browser does when the user moves a control. */
const fromBrowser = (widget, state) => widget.model.receive({ method: "update", state });

describe("controls", () => {
  test.each([
    [() => new Slider({ min: 0, max: 1 }), { value: 0.30000000000000004 }, 0.3, 0.9],
    [() => new Slider({ min: -1, max: 1, step: 0.1, value: 1 }), { value: 5e-17 }, 0, 0.5],
    [() => new LogSlider({ min: 1, max: 1e4 }), { value: 29.8347 }, 29.8, 1234.5678],
    [() => new Play({ max: 9 }), { value: 4 }, 4, 2],
    [() => new Dropdown({ options: { few: 1, many: 100 } }), { index: 1 }, 100, 1],
    [() => new Toggle(), { value: true }, true, false],
    [() => new Tabs({ a: new Label(), b: new Label() }), { selected_index: 1 }, "b", "a"],
  ])("values bind both ways (%#)", async (make, state, picked, set) => {
    const control = make(),
      heard = [];
    const stop = control.onChange((value) => heard.push(value));
    await fromBrowser(control, state);
    control.value = set;
    control.value = set;
    stop();
    await fromBrowser(control, state);
    expect([heard, control.value]).toEqual([[picked, set], picked]);
  });

  test("a value that the code set stays exact when the browser sends it back with round-off", () => {
    fc.assert(
      fc.property(fc.double({ min: 0.05, max: 40, noNaN: true }), (value) => {
        const slider = new LogSlider({ min: 0.05, max: 40, value });
        const listener = vi.fn();
        slider.onChange(listener);
        void fromBrowser(slider, { value: 10 ** Math.log10(value) * (1 + 1e-12) });
        expect([slider.value, listener.mock.calls]).toEqual([value, []]);
      }),
      { seed: 1 },
    );
  });

  test("linked controls follow each other until the link ends", () => {
    const [play, slider] = [new Play({ max: 9, value: 3 }), new Slider({ min: 0, max: 9, step: 1 })];
    const unlink = link(play, slider);
    expect(slider.value).toBe(3);
    slider.value = 5;
    unlink();
    slider.value = 6;
    expect(play.value).toBe(5);
  });

  test("a button calls its listeners, unless it is disabled", async () => {
    const onClick = vi.fn(),
      button = new Button({ onClick });
    await button.model.receive({ method: "custom", content: { event: "click" } });
    button.disabled = true;
    await button.click();
    expect(onClick).toHaveBeenCalledOnce();
  });

  test.each([
    [() => new Slider({ min: 1, max: 1 }), /min must be below max/],
    [() => new Slider({ min: 0, max: 1, value: 2 }), /value must be a number from 0 to 1, but got 2/],
    [() => new LogSlider({ min: 0, max: 1 }), /min must be a finite number above 0/],
    [() => new Dropdown({ options: ["a"], value: "b" }), /one of \["a"\], but got "b"/],
    [() => new ProgressBar({ value: 50 }), /from 0 to 1/],
    [() => new HBox(["text"]), /a list of widgets/],
    [(box = new HBox()) => (box.children = [new HBox([box])]), /must not hold the box itself/],
    [() => new Chart({ title: "no marks" }), /must be a Vega-Lite spec/],
    [() => interact({ a: 3 }, () => 1), /"a" must be a range/],
  ])("bad input is refused (%#)", (make, message) => expect(() => make()).toThrow(message));
});

describe("Chart", () => {
  const named = { mark: "point", data: { name: "stars" }, params: [{ name: "size", value: 1 }] };

  test("rows survive the journey, also in a buffer at an odd offset", () => {
    const number = fc.option(fc.double({ noNaN: true, noDefaultInfinity: true }));
    fc.assert(
      fc.property(fc.array(fc.record({ x: number, name: fc.string() }), { minLength: 1 }), (rows) => {
        const { length, columns } = encodeRows(rows);
        const shifted = new Uint8Array([0, ...new Uint8Array(columns.x.buffer)]);
        expect(decodeRows({ length, columns: { ...columns, x: new DataView(shifted.buffer, 1) } })).toEqual(
          rows,
        );
      }),
      { seed: 1 },
    );
  });

  test("takes a table as filtered and ordered, and refuses names that its spec lacks", () => {
    const chart = new Chart(named);
    chart.update(
      {
        stars: table({ x: [3, 1, NaN, 2] })
          .filter("d.x !== 1")
          .reify()
          .slice(0, 3)
          .filter("d.x > 0")
          .orderby("x"),
      },
      { size: 4 },
    );
    expect(chart.toSpec()).toMatchObject({
      datasets: { stars: [{ x: 2 }, { x: 3 }] },
      params: [{ value: 4 }],
    });
    expect(() => chart.update({ star: [] })).toThrow(/Did you mean "stars"/);
    expect(() => chart.update({}, { colour: 1 })).toThrow(/no parameter "colour"/);
    expect(() => chart.update({ stars: table({ x: new Float32Array(6e6) }) })).toThrow(/up to 5,000,000/);
  });

  test("keeps dates inside the spec, where Vega parses them", () => {
    const spec = {
      mark: "line",
      data: { values: [{ day: "2020-01-01" }] },
      encoding: { x: { field: "day", type: "temporal" } },
    };
    expect(new Chart(spec).model.state.spec).toEqual(spec);
  });
});

describe("interact", () => {
  const axes = { x: { column: "x", domain: [0, 1] }, y: { column: "y", domain: [0, 9] } };

  test("sends only new rows while the axes stay the same", async () => {
    const demo = interact({ slope: { min: 0, max: 9, value: 1 }, name: ["a", "b"], on: true }, ({ slope }) =>
      lineChart({ line: table({ x: [0, 1], y: [0, slope] }) }, axes),
    );
    const [chart] = demo.charts,
      frame = chart.model.state.spec;
    await fromBrowser(demo.controls.slope, { value: 7 });
    expect(demo.values).toEqual({ slope: 7, name: "a", on: true });
    expect(chart.toSpec().datasets.rows0.map(({ y }) => y)).toEqual([0, 7]);
    expect(chart.model.state.spec).toBe(frame);
  });

  test("a slow drawing never hides a later value", async () => {
    const demo = interact({ wait: { min: 0, max: 50, value: 40 } }, async ({ wait }) => {
      await new Promise((resolve) => setTimeout(resolve, wait));
      return `drew ${wait}`;
    });
    demo.controls.wait.value = 20;
    await fromBrowser(demo.controls.wait, { value: 1 });
    expect(String(demo)).toBe("wait = 1\ndrew 1");
  });

  test("an error shows inline and as text, until the values work again", async () => {
    const draw = ({ fails }) => {
      if (fails) throw new Error("<b>no</b>");
      return "fine";
    };
    const demo = interact({ fails: false }, draw);
    await fromBrowser(demo.controls.fails, { value: true });
    expect(demo.notice.model.state.value).toContain("&#60;b&#62;no");
    await fromBrowser(demo.controls.fails, { value: false });
    expect(String(demo)).toBe("fails = false\nfine");
    expect(() => interact({ fails: true }, draw)).toThrow("no");
  });
});
