// The page's handle on the worker.

/** The reason of a question that was stopped. */
export class Stopped extends Error {}

async function compile() {
  const packed = new Blob([Uint8Array.from(atob(ENGINE), (letter) => letter.charCodeAt(0))]);
  const bytes = new Response(packed.stream().pipeThrough(new DecompressionStream("gzip")));
  return WebAssembly.compile(await bytes.arrayBuffer());
}

const compiled = compile();
const source = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

export class Engine {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {((reason: Error) => void) | undefined} */
  #reject;

  /**
   * Asks a question, in place of any that is still open.
   * @param {Question} question
   * @param {(share: number) => void} [onProgress]
   * @returns {Promise<Reply>}
   */
  ask(question, onProgress) {
    this.stop();
    const worker = (this.#worker ??= new Worker(source));
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      /** @param {MessageEvent<FromWorker>} event */
      worker.onmessage = ({ data }) => {
        if ("share" in data) {
          onProgress?.(data.share);
        } else if ("crash" in data) {
          this.stop(new Error(data.crash));
        } else {
          this.#reject = undefined;
          resolve(data.reply);
        }
      };
      worker.onerror = (event) => this.stop(new Error(event.message));
      compiled.then((module) => worker.postMessage({ module, question }), reject);
    });
  }

  /**
   * Ends the open question, if there is one. A page at a `file:` address can share no memory with
   * its worker, so the only way to interrupt one is to end it.
   * @param {Error} [reason]
   */
  stop(reason = new Stopped()) {
    if (this.#reject && this.#worker) {
      this.#worker.onmessage = null;
      this.#worker.terminate();
      this.#reject(reason);
      this.#worker = this.#reject = undefined;
    }
  }
}
