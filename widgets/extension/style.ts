// The classes that the kernel gives to stock widgets.

export const STYLE: string = `
.tidelab-chart { flex: none; overflow-x: auto; max-width: 100%; }
.tidelab-chart canvas { display: block; }
.jupyter-widgets.tidelab-row { flex-flow: row wrap; align-items: flex-start; overflow: visible; }
.tidelab-row > .widget-slider .widget-label { width: auto; min-width: 40px; max-width: 140px; flex: none; }
.tidelab-row > .widget-slider .widget-readout { min-width: 52px; }
.tidelab-row > .widget-button { width: auto; min-width: 44px; }
.tidelab-explorer .tidelab-row > .widget-slider { width: 200px; flex: 1 0 auto; max-width: 320px; }
.tidelab-explorer .tidelab-row > .widget-slider .widget-label { min-width: 22px; }
.tidelab-explorer .tidelab-row > .widget-slider .slider-container { margin-right: 8px; }
.tidelab-explorer .tidelab-time { min-width: 86px; font-variant-numeric: tabular-nums; }
.tidelab-explorer .widget-tab-contents { padding: 2px 0 !important; }
.tidelab-row .noUi-handle:focus-visible { outline: 2px solid var(--jp-brand-color1); outline-offset: 1px; }
.tidelab-words table { border-collapse: collapse; font-variant-numeric: tabular-nums; line-height: 1.5; }
.tidelab-words th, .tidelab-words td { padding: 0 10px; text-align: right; }
.tidelab-explorer .tidelab-words table { table-layout: fixed; width: 100%; max-width: 910px; }
.tidelab-explorer .tidelab-words th { font-weight: normal; font-size: 12px; color: var(--jp-content-font-color2); }
.tidelab-explorer .tidelab-words :is(th, td) { padding: 0 2px; text-align: center; }
.tidelab-explorer .tidelab-side { width: 290px; padding: 24px 0 0 8px; }
.tidelab-explorer .tidelab-side table { width: auto; }
.tidelab-explorer .tidelab-side td { padding-left: 12px; }
.tidelab-explorer .tidelab-status { min-height: 26px; }
.tidelab-notice {
  padding: 2px 8px;
  line-height: 1.6;
  white-space: pre-wrap;
  border-left: 4px solid var(--jp-warn-color1);
  background: var(--jp-layout-color2);
}
`;
