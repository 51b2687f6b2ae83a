// piscina loads its file with require(). On an ES module, Node aborts if the thread is stopped meanwhile.
export = import("./worker.js").then((worker) => worker.default);
