// The question as a link holds it, whether this page, a form or a person wrote that.

/** @param {Question} asked */
export function toAddress(asked) {
  const pairs = Object.entries(asked).map(([key, text]) => [key, encodeURIComponent(text.toWellFormed())]);
  return `#${pairs.map((pair) => pair.join("=")).join("&")}`;
}

/**
 * Links are typed by hand too, so `x+1` keeps its plus sign, and `x%16` its per cent sign, where
 * what follows that is no escape of a printable character.
 * @param {string} text
 */
function unescaped(text) {
  return text.replace(/(%(?:0[9AD]|[2-9A-F][0-9A-F]))+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** Shows that a form wrote a field: a plus sign is escaped, or one stands before an operator. */
const FORM_FIELD = /%2B|\+(%3[CDE]|%2[56AF]|\*|mod\b)/i;
/** A form escapes each of `+(),:`, and neither a person nor a browser does. */
const FORM_ESCAPE = /%(2[89BC]|3A)/i;
const BY_HAND = /[\^(),:²³]|%20/;
/** As a form writes `16807 x`. Far fewer people mean a sum by it. */
const MULTIPLIER = /^\d{2,}\+x$/;

/**
 * Forms write a space as a plus sign, and people mean a plus by it.
 * @param {string} key
 * @param {string} raw
 * @param {string} hash The whole link, which may show who wrote it.
 * @returns {{ isSpace: boolean, isSure: boolean }}
 */
function plusSign(key, raw, hash) {
  if (hash.includes("%20") || !raw.includes("+")) return { isSpace: false, isSure: true };
  if (key === "values" || FORM_FIELD.test(raw)) return { isSpace: true, isSure: true };
  if (BY_HAND.test(hash)) return { isSpace: false, isSure: true };
  if (FORM_ESCAPE.test(hash)) return { isSpace: true, isSure: true };
  return { isSpace: MULTIPLIER.test(raw), isSure: !/\d\+[a-z]/i.test(raw) };
}

/**
 * The question, in which several `call`s are joined, and notes on how it was read.
 * @param {string} hash
 */
export function fromAddress(hash) {
  /** @type {Question} */
  const asked = Object.create(null);
  const notes = [];
  const pairs = hash.replace(/^#/, "").split("&").filter(Boolean);
  for (const [, key, raw] of pairs.map((pair) => /^([^=]*)=?(.*)/s.exec(pair) ?? [])) {
    const { isSpace, isSure } = plusSign(key, raw, hash);
    const text = unescaped(isSpace ? raw.replaceAll("+", " ") : raw);
    asked[key] = key === "call" && asked.call ? `${asked.call}; ${text}` : text;
    if (!isSure) {
      const taken = isSpace ? "a space; write %2B for a plus" : "a plus; write %20 for a space";
      notes.push(`in the link’s ${key}, + was read as ${taken}`);
    }
  }
  if (asked.seed) asked.from ??= `seed:${asked.seed}`;
  delete asked.seed;
  return { asked, notes };
}
