// Runs the engine away from the page, one question at a time.

import { answer, initSync } from "#bindings";

/** @param {FromWorker} message */
const send = (message) => postMessage(message);

addEventListener("message", ({ data: { module, question } }) => {
  try {
    initSync({ module });
    const reply = answer(JSON.stringify(question), { progress: (share) => send({ share }) });
    send({ reply: JSON.parse(reply) });
  } catch (error) {
    send({ crash: String(error) });
  }
});
