// A second thread that keeps writing wrong indices into shared memory, and the right ones back.
'use strict';

const { once } = require('node:events');
const { Worker, isMainThread, workerData } = require('node:worker_threads');
const { generator } = require('./kit');

const WORDS = 1 << 22;
/** The first words of the memory: how many after them to write to, and whether a write is under way. */
const [ACTIVE, BUSY, FIRST] = [0, 1, 2];

function scribble(words) {
  const next = generator(0);
  for (;;) {
    Atomics.wait(words, ACTIVE, 0);
    Atomics.store(words, BUSY, 1);
    for (let count; (count = Atomics.load(words, ACTIVE)) > 0;) {
      const at = FIRST + next(count);
      const right = words[at];
      Atomics.store(words, at, [-1, 2 ** 31 - 1, 0, right + 1, right + 9999][next(5)]);
      for (let pause = next(300); pause > 0; pause--) Atomics.load(words, BUSY);
      Atomics.store(words, at, right);
    }
    Atomics.store(words, BUSY, 0);
  }
}

class Scribbler {
  words = new Int32Array(new SharedArrayBuffer(4 * WORDS));
  used = 0;
  worker = new Worker(__filename, { workerData: this.words });
  ready = once(this.worker, 'online');

  /** For a Kit: a copy of an index array where the thread can reach it. */
  house = (array, isIndex) => {
    if (!isIndex) return array.slice();
    const housed = new array.constructor(this.words.buffer, 4 * (FIRST + this.used), array.length);
    this.used += 2 * Math.ceil(array.byteLength / 8);
    housed.set(array);
    return housed;
  };

  /** Writes to the arrays housed so far while `action` runs, and then forgets them. */
  async during(action) {
    Atomics.store(this.words, ACTIVE, this.used);
    Atomics.notify(this.words, ACTIVE);
    while (this.used > 0 && Atomics.load(this.words, BUSY) === 0);
    try {
      return await action();
    } finally {
      Atomics.store(this.words, ACTIVE, (this.used = 0));
      while (Atomics.load(this.words, BUSY) === 1);
    }
  }
}

if (!isMainThread) scribble(workerData);

module.exports = { Scribbler };
