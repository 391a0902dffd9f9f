/** The text of a plug-in whose `create(slots)` has this body. */
export const plugIn = (body) => `export default { name: 'mine', create(slots) { ${body} } };\n`;

/** The unlocked slot with the least `key`, an expression in `slot`. */
export const least = (key) =>
  plugIn(`const key = (slot) => ${key};
    return { victim: () => [...Array(slots.count).keys()].filter((slot) => !slots.locked(slot)).sort((a, b) => key(a) - key(b))[0] };`);

export const MY_LRU = least('slots.lastUse(slot)');

/** The classic mistake: it is right until a slot is emptied out of turn. */
export const ROTATING_FIFO = plugIn(`let hand = -1;
  return { victim() { do hand = (hand + 1) % slots.count; while (slots.locked(hand)); return hand; } };`);
