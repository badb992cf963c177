// Replies as elements. All text goes in as text nodes, so none of it is ever read as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function element(tag, properties, children = []) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) made.append(child);
  return made;
}

/**
 * The page's element of this id, or form control of this name.
 * @param {string} id
 */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no ${id}`);
  return /** @type {HTMLInputElement} */ (found);
}

/**
 * @param {string} label
 * @param {() => string} text
 */
export function copyButton(label, text) {
  const button = element("button", { type: "button", ariaLive: "polite" }, [label]);
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text());
      button.textContent = "Copied";
    } catch {
      button.textContent = "Not allowed: select the text instead";
    }
    setTimeout(() => (button.textContent = label), 1500);
  });
  return button;
}

/**
 * @param {Message} message
 * @param {"note" | "no" | "error"} kind
 */
export function notice({ text, field, spot }, kind) {
  const label = field && kind === "error" ? byId(field).labels?.[0]?.textContent : null;
  const lead = label ?? { note: "Note", no: "No", error: "Error" }[kind];
  const line = element("p", {}, [element("strong", {}, [`${lead}: `]), text]);
  const made = element("div", { className: `notice ${kind}` }, [line]);
  if (spot) {
    const [before, fault, after] = spot;
    made.append(element("pre", {}, [before, element("mark", {}, [fault || " "]), after]));
  }
  return made;
}

/** @param {Reply} reply */
function table({ headings, rows }) {
  const heads = headings.map((heading) => element("th", { scope: "col" }, [heading]));
  const cells = (/** @type {string[]} */ row) => row.map((cell) => element("td", {}, [cell]));
  const body = rows.map((row) => element("tr", {}, cells(row)));
  return element("div", { className: "rows", tabIndex: 0 }, [
    element("table", {}, [
      element("thead", {}, [element("tr", {}, heads)]),
      element("tbody", {}, body),
    ]),
  ]);
}

/** @param {Reply} reply */
function report({ rows }) {
  const lines = rows.flat().map((line) => {
    const [, word, rest] = /^(holds|FAILS)( .*)/s.exec(line) ?? [];
    const mark = word && element("span", { className: word.toLowerCase() }, [word]);
    return element("li", {}, mark ? [mark, rest] : [line]);
  });
  return element("ul", { className: "report" }, lines);
}

/**
 * One answer, with its command line and the buttons that copy them.
 * @param {string} title
 * @param {Reply} reply
 */
export function part(title, reply) {
  const { failure, svg, source, rows, command } = reply;
  const made = element("section", { className: "part" }, [element("h2", {}, [title])]);
  const actions = element("div", { className: "actions" });
  if (failure) {
    made.append(notice(failure, failure.is_no ? "no" : "error"));
    if (!failure.is_no) return made;
  } else if (svg) {
    const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    const alt = command.endsWith("--scatter")
      ? "Successive states, each plotted against the next"
      : "Every state, with an arrow to the next";
    made.append(element("img", { src, alt }));
    actions.append(element("a", { href: src, download: "onestroke.svg" }, ["Save the picture"]));
  } else if (source) {
    made.append(element("pre", { className: "source", tabIndex: 0 }, [source]));
    actions.append(copyButton("Copy the answer", () => source));
  } else {
    made.append(reply.headings.length ? table(reply) : report(reply));
    actions.append(copyButton("Copy the answer", () => rows.map((row) => row.join(" ")).join("\n")));
  }
  const notes = reply.notes.filter((note) => note.field !== "poly");
  made.append(...notes.map((note) => notice(note, "note")));
  actions.append(copyButton("Copy the command", () => command));
  made.append(element("pre", { className: "command" }, [command]), actions);
  return made;
}

/**
 * Shows how the polynomial was read.
 * @param {Reply} reply
 */
export function showReading({ reading, about, calls, notes }) {
  byId("reading").replaceChildren(
    ...(reading ? [element("p", {}, ["Read as ", element("code", {}, [reading])])] : []),
    ...(about ? [element("p", { className: "hint" }, [about])] : []),
    ...notes.map((note) => notice(note, "note")),
  );
  byId("calls").replaceChildren(...calls.map((value) => element("option", { value })));
  byId("call").placeholder = calls[0] ?? "x";
}
