// Least frequently used since it was loaded; of equals, the lowest slot. It needs the every-hit hook.

/** @type {import('nachos-lab').Policy} */
export default {
  name: 'lfu',
  create(slots) {
    const uses = new Float64Array(slots.count);
    return {
      loaded(slot) {
        uses[slot] = slots.locked(slot) ? Infinity : 1;
      },
      hit(slot) {
        uses[slot]++;
      },
      victim: () => uses.reduce((least, count, slot) => (count < uses[least] ? slot : least), 0),
    };
  },
};
