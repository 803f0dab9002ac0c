// Turns what TypeDoc has read into what the site shows. The sources stay plain Markdown, which reads well on GitHub
// and in a notebook's tool tips.

import { basename } from "node:path";
import { Comment, CommentTag, ReflectionKind } from "typedoc";
import { topicOf } from "./contents.js";
import { lessonAddress } from "./links.js";

export const TYPES = "Options and other types";

const text = (text) => ({ kind: "text", text });
const link = (target, text = target.name, tag = "@link") => ({ kind: "inline-tag", tag, text, target });
const isValue = (name) =>
  name.kindOf([ReflectionKind.Function, ReflectionKind.Class, ReflectionKind.Variable]);

/** Users get some objects, such as a `Component`, only from a call. Their types still belong under a topic. */
const hasTopic = (name) =>
  isValue(name) ||
  (name.kindOf(ReflectionKind.Interface) && name.getChildrenByKind(ReflectionKind.Method).length > 1);

/** What a word in backticks may link to. */
function linkTargets(project) {
  const members = (owner) => project.getChildByName([owner]).children;
  const methods = (owner) => members(owner).filter((member) => member.kindOf(ReflectionKind.Method));
  return new Map([
    ...members("Satellite").map((member) => [`satellite.${member.name}`, member]),
    ["evolve", project.getChildByName(["Satellite", "evolve"])],
    ...[...methods("Component"), ...project.children.filter(isValue)].map((name) => [name.name, name]),
  ]);
}

/** Public names in backticks, and paths such as docs/trust.md, become links. Links to lessons open the course. */
function withLinks(parts, owner, { targets, pages }) {
  const linked = new Set([owner.name]);
  return parts.flatMap((part, i) => {
    if (part.kind === "relative-link" && part.text.endsWith(".ipynb"))
      return text(`../${lessonAddress(basename(part.text))}`);
    if (part.kind === "text" && !owner.isDocument() && !owner.isProject())
      return part.text
        .split(/docs\/([\w-]+\.md)/)
        .map((piece, j) => (j % 2 && pages.has(piece) ? link(pages.get(piece)) : text(piece)));
    const name = part.kind === "code" && /^`(?:new |await )?([\w.]+)(?:\(.*\))?`$/.exec(part.text)?.[1];
    const target = targets.get(name);
    const isInLinkOrHeading = /(\[[^\]]*|(^|\n)#+ .*)$/.test(parts[i - 1]?.text ?? "");
    if (!target || isInLinkOrHeading || linked.has(name)) return part;
    linked.add(name);
    return link(target, part.text.slice(1, -1), "@linkcode");
  });
}

/** An interface of options shows in full wherever it is a parameter, and says which functions take it. */
function presentOptions(options, signatures) {
  const takers = signatures
    .filter(({ parameters }) => parameters?.some(({ type }) => type.reflection === options))
    .map(({ parent }) => (parent.kindOf(ReflectionKind.Constructor) ? parent.parent : parent));
  options.comment.modifierTags.add("@expand");
  if (options.comment.summary.length > 0 || takers.length === 0) return;
  const names = [...new Set(takers)].map((taker) => link(taker, taker.getFriendlyFullName(), "@linkcode"));
  options.comment.summary = [text("The options of "), ...names.flatMap((name) => [name, text(", ")])];
  options.comment.summary.splice(-1, 1, text("."));
}

/** The public names, and the options, that have no description. */
export function undescribed(project) {
  const options = project.children.flatMap(({ name, children = [] }) =>
    name.endsWith("Options") ? children : [],
  );
  const isDescribed = ({ comment, signatures = [] }) =>
    comment?.summary.length > 0 || signatures.some(isDescribed);
  return [...project.children, ...options].filter((one) => !isDescribed(one)).map((one) => one.getFullName());
}

export function prepare(project) {
  const pages = new Map(
    project.documents.map((page) => [basename(project.files.getReflectionPath(page)), page]),
  );
  const signatures = project.getReflectionsByKind(ReflectionKind.SomeSignature);
  for (const page of pages.values()) {
    page.name = /^# (.*)/.exec(Comment.combineDisplayParts(page.content))[1];
    // A guide should come before the many options that mention the same word.
    page.relevanceBoost = 16;
  }
  for (const name of project.children) {
    name.comment ??= new Comment();
    name.comment.blockTags.push(
      new CommentTag("@group", [text(hasTopic(name) ? topicOf(name.sources[0].fullFileName) : TYPES)]),
    );
    if (name.name.endsWith("Options")) presentOptions(name, signatures);
  }

  const site = { targets: linkTargets(project), pages };
  for (const reflection of Object.values(project.reflections)) {
    delete reflection.sources;
    if (reflection.kindOf(ReflectionKind.Property) || reflection.name.endsWith("Options"))
      reflection.relevanceBoost = 0.3;
    const { comment } = reflection;
    if (!comment) continue;
    comment.summary = withLinks(comment.summary, reflection, site);
    for (const tag of comment.getTags("@remarks")) tag.content = withLinks(tag.content, reflection, site);
  }
  for (const page of pages.values()) page.content = withLinks(page.content, page, site);
  project.comment = new Comment([
    text("Every name that `tidelab` exports. Options state their units and defaults. "),
    link(pages.get("conventions.md")),
    text(
      " gives the rules that all calls share, and defines the `model`, `satellite` and `stars` of the examples.",
    ),
  ]);
}
