// @ts-check
// What the browser remembers. Its storage may be full or switched off, and then it forgets.

/** @param {() => Storage} storage */
function shelf(storage) {
  return {
    /** @param {string} key */
    get(key) {
      try {
        return JSON.parse(storage().getItem(`explorer:${key}`) ?? "null");
      } catch {
        return null;
      }
    },
    /**
     * @param {string} key
     * @param {unknown} value nothing, to forget it
     */
    set(key, value) {
      try {
        storage().removeItem(`explorer:${key}`);
        if (value) storage().setItem(`explorer:${key}`, JSON.stringify(value));
      } catch {
        // Whoever asks for it later finds nothing, and goes on without.
      }
    },
  };
}

/** Outlasts a reload, and goes with the tab. */
export const forThisTab = shelf(() => sessionStorage);
export const forGood = shelf(() => localStorage);
