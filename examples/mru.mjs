// Most recently used: best on a loop that is just too large for memory, and poor on most else.

/** @type {import('nachos-lab').Policy} */
export default {
  name: 'mru',
  create: (slots) => ({
    victim() {
      let newest = -1;
      for (let slot = 0; slot < slots.count; slot++) {
        if (slots.locked(slot)) continue;
        if (newest < 0 || slots.lastUse(slot) > slots.lastUse(newest)) newest = slot;
      }
      return newest;
    },
  }),
};
