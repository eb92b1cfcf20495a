// Requests to the server.

import { $, setStale } from "./dom.js";

const SILENT = {
  message: "the workbench's server does not answer",
  hint: "start 'rfrules serve' again; what you typed is kept",
};

/** The response, or `{problems}`. It never throws. */
export async function send(path, body) {
  const request = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  try {
    const response = await fetch(`/api/v1/${path}`, request);
    if (response.headers.has("Content-Disposition")) {
      const name = response.headers.get("Content-Disposition").split("''")[1];
      const warnings = JSON.parse(response.headers.get("Rfrules-Warnings") ?? "[]");
      return { name: decodeURIComponent(name), blob: await response.blob(), warnings };
    }
    return await response.json();
  } catch {
    return { problems: [SILENT], silent: true };
  }
}

/**
 * Keeps `nodes` in step with an input. `refresh()` marks them out of date at once. One request is
 * under way at a time, and an answer to anything but the latest input is dropped unseen.
 * `ask` may return nothing, to leave the nodes out of date; so may `show`, by returning false.
 */
export function follow(nodes, ask, show, delay = 0) {
  let version = 0;
  let busy = false;
  let timer;

  async function run() {
    timer = undefined;
    if (busy) return;
    busy = true;
    const asked = version;
    const answer = await ask();
    busy = false;
    if (asked !== version) {
      if (timer === undefined) run();
    } else if (answer && show(answer) !== false) {
      nodes.forEach((id) => setStale($(id), false));
    }
  }

  return function refresh() {
    version += 1;
    nodes.forEach((id) => setStale($(id), true));
    clearTimeout(timer);
    timer = setTimeout(run, delay);
  };
}

export function showFailure(text) {
  $("failure").textContent = text ?? "";
  $("failure").hidden = !text;
}

/** Slower views wait this long for typing to stop. */
export const SETTLED_MS = 400;
