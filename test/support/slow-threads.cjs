// Preloaded with --require. Worker threads dawdle while the file `slow` is there, and die if `crash` is.
const { existsSync } = require("node:fs");
const { isMainThread, MessagePort } = require("node:worker_threads");

const pause = (milliseconds) =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

if (!isMainThread) {
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (message, ...rest) {
    if (message?.result) {
      if (existsSync("slow")) pause(150);
      if (existsSync("crash")) process.exit(1);
    }
    return postMessage.call(this, message, ...rest);
  };
}
