// A rule file of the user's own, with its lint messages at their lines.

import { follow, send, showFailure, SETTLED_MS } from "../shared/api.js";
import { badge } from "../shared/badge.js";
import { $, count, fill, h } from "../shared/dom.js";
import { chooseFile, peek, readUpload, saveFile } from "../shared/files.js";
import { pick } from "../shared/picker.js";
import { problemList, problemsText, problemText } from "../shared/problems.js";
import { aboutText, OWN, shelf } from "../shared/shelf.js";
import { announce, change, known, markSaved, on, ownFile, state, storing } from "../shared/store.js";
import { startFormatHelp } from "./format_help.js";

const editor = $("author-text");

function drawLines(marks = []) {
  const byLine = Map.groupBy(marks, (mark) => mark.line);
  fill($("author-lines"), editor.value.split("\n").map((_, index) => {
    const here = byLine.get(index + 1);
    if (!here) return h("div", {}, index + 1);
    const error = here.some((mark) => mark.severity === "error");
    return h("div", { class: error ? "error" : "warning", title: here.map(problemText).join("\n") },
      `${error ? "✕" : "!"} ${index + 1}`);
  }));
  $("author-lines").scrollTop = editor.scrollTop;
}

function goToLine(line) {
  const lines = editor.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  editor.focus();
  editor.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
  editor.scrollTop = (line - 1) * parseFloat(getComputedStyle(editor).lineHeight) - editor.clientHeight / 3;
  editor.scrollLeft = 0;
}

function useForDevice() {
  change(() => (state.own.used = true), { rebuild: true });
  location.hash = "device";
}

function findings({ marks, summary, examples }) {
  const errors = marks.filter((mark) => mark.severity === "error").length;
  const tally = `${count(errors, "error")}, ${count(marks.length - errors, "warning")}`;
  return [
    h("p", { class: "large" }, badge(summary ? "met" : "not_met", tally)),
    h("p", {}, summary
      ? `${summary.id}: ${count(examples, "example")} passed.`
      : "The file gives no verdict until its errors are mended."),
    summary && h("div", { class: "actions" },
      h("button", { class: "primary", onclick: useForDevice }, "Use for the device"),
      h("button", { onclick: () => (location.hash = `rules/${OWN}`) }, "Browse"),
      h("button", { onclick: () => (location.hash = `diff//${OWN}`) }, "Compare")),
    problemList(marks, goToLine),
  ];
}

function show(view) {
  const summary = view.summary ?? null;
  if (JSON.stringify(summary) !== JSON.stringify(state.own.summary)) {
    state.own.summary = summary;
    announce({ rebuild: true });
  }
  drawLines(view.marks);
  if (view.marks) fill($("lint"), findings(view));
  else if (view.problems) fill($("lint"), problemList(view.problems));
  else fill($("lint"), h("p", { class: "hint" }, "Errors and warnings appear here as you type."));
}

const refresh = follow(["lint"],
  () => (state.own.text.trim() ? send("page/rules/lint", { file: ownFile() }) : {}), show, SETTLED_MS);

function replaceFile(file) {
  change(() => Object.assign(state.own, file), { rebuild: true });
  editor.scrollTo(0, 0);
}

async function fetchFile(name, path, body) {
  const { text, problems } = await send(path, body);
  showFailure(problems && problemsText(problems));
  if (!problems) replaceFile({ name, text });
}

/** Only a rule file has this key at its top. */
export const isRuleFile = async (file) => /\.ya?ml$/i.test(file.name) && /^jurisdiction:/m.test(await peek(file));

export async function openRuleFile(file) {
  const upload = await readUpload(file);
  if (upload) await fetchFile(upload.name, "page/rules/text", { file: upload });
}

export function showAuthor() {
  $("author-save").disabled = !state.own.text;
  drawLines();
  refresh();
}

function pickStart() {
  const startFrom = (source, extend) => () => fetchFile("draft.yaml", "page/rules/new", { source, extend });
  const ways = (rules) => [
    { label: `Copy ${rules.name}`, note: aboutText(rules), act: startFrom(rules.id, false) },
    { label: `Extend ${rules.name}`, note: aboutText(rules), act: startFrom(rules.id, true) },
  ];
  pick("Start from", [
    { label: "The template", act: startFrom(null) },
    ...shelf().filter(({ key }) => key !== OWN).flatMap(ways),
  ]);
}

async function download() {
  const file = ownFile();
  const { file_name: byId } = await send("page/rules/lint", { file });
  saveFile(byId ?? file.name, new Blob([file.text]));
  if (file.text === state.own.text) markSaved("own");
}

export function startAuthor() {
  startFormatHelp();
  let linted = {};
  on("edit", () => {
    if (editor.value !== state.own.text) editor.value = state.own.text;
    // The file's parent may be a team's, so it is linted anew when their folders change.
    if (linted.text !== state.own.text || linted.stamp !== known.stamp) showAuthor();
    linted = { text: state.own.text, stamp: known.stamp };
  });
  editor.oninput = storing((text) => (state.own.text = text));
  editor.onscroll = () => ($("author-lines").scrollTop = editor.scrollTop);
  $("author-start").onclick = pickStart;
  $("author-open").onclick = () => chooseFile(".yaml,.yml,.json", openRuleFile);
  $("author-save").onclick = download;
}
