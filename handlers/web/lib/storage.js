/* What the browser keeps for the page. Storage may be switched off or full, and then keeps nothing. */

/**
 * @template Value
 * @param {"localStorage" | "sessionStorage"} place
 * @param {string} name
 * @param {Value} blank
 */
export function keepsake(place, name, blank) {
  const key = `millennium-${name}`;
  return {
    /** @returns {Value} */
    read() {
      try {
        return JSON.parse(window[place].getItem(key) ?? "null") ?? blank;
      } catch {
        return blank;
      }
    },
    /** @param {Value} value */
    write(value) {
      try {
        window[place].setItem(key, JSON.stringify(value));
      } catch {
        /* The page goes on with what it has in memory. */
      }
    },
  };
}
