// Texts in a language's order. Asking the collator at every comparison is several times too slow for a long
// list, so it only weighs the characters, a radix sort does the rest, and it is asked again where in doubt.

/** Only this much of a text is weighed. */
const KEY_CHARACTERS = 200;
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const ZERO = 48;

/** All texts' sort keys, end to end. */
interface Keys {
  weights: Uint16Array;
  /** Key n begins at `starts[n]`, and ends with a weight of 0. */
  starts: Uint32Array;
}

/** The indexes of texts in order, with "No. 2" before "No. 10". */
export function textOrder(texts: readonly string[], locale: string): number[] {
  const characters = charactersOf(texts);
  const byLetter = new Intl.Collator(locale, { sensitivity: "base" }).compare;
  const { order, groups } = radixSort(keysOf(texts, characters, byLetter));
  const isSure = texts.every(({ length }) => length <= KEY_CHARACTERS) &&
    goesLetterByLetter(characters, byLetter);
  const { compare } = new Intl.Collator(locale, { numeric: true });
  // On a list that is nearly in order, this compares about once for each text.
  return order.sort((a, b) =>
    (isSure && groups[a] - groups[b]) ||
    (texts[a] === texts[b] ? 0 : compare(texts[a], texts[b]) || (texts[a] < texts[b] ? -1 : 1))
  );
}

function charactersOf(texts: readonly string[]): string[] {
  const isSeen = new Uint8Array(2 ** 16).fill(1, ZERO, ZERO + 10);
  const characters = [..."0123456789"];
  for (const text of texts) {
    for (let at = Math.min(text.length, KEY_CHARACTERS) - 1; at >= 0; at--) {
      if (isSeen[text.charCodeAt(at)]) continue;
      isSeen[text.charCodeAt(at)] = 1;
      characters.push(text[at]);
    }
  }
  return characters;
}

/** False where a character counts as two or as none, as "ß" does, or two as one, as Czech "ch" does. */
function goesLetterByLetter(characters: string[], byLetter: (a: string, b: string) => number): boolean {
  const pairs = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  return pairs.every((pair, index) => index === 0 || byLetter(pairs[index - 1], pair) < 0) &&
    characters.every((each) => /[ -~]/.test(each) || LETTERS.some((letter) => byLetter(each, letter) === 0));
}

function keysOf(
  texts: readonly string[],
  characters: string[],
  byLetter: (a: string, b: string) => number,
): Keys {
  const weightOf = new Uint32Array(2 ** 16);
  let heaviest = 0;
  characters.toSorted(byLetter).forEach((character, index, sorted) => {
    if (index === 0 || byLetter(sorted[index - 1], character) !== 0) heaviest++;
    weightOf[character.charCodeAt(0)] = heaviest;
  });
  // A lone digit takes three places, and is followed by a character that takes one.
  const room = texts.reduce((sum, text) => sum + 2 * Math.min(text.length, KEY_CHARACTERS) + 2, 0);
  const [weights, starts] = [new Uint16Array(room), new Uint32Array(texts.length)];
  let size = 0;
  texts.forEach((text, index) => {
    const length = Math.min(text.length, KEY_CHARACTERS);
    starts[index] = size;
    for (let at = 0; at < length;) {
      let end = at;
      while (end < length && isDigit(text.charCodeAt(end))) end++;
      if (end === at) {
        weights[size++] = weightOf[text.charCodeAt(at++)];
        continue;
      }
      // A number goes by how many digits it has, and then by them.
      while (at < end - 1 && text.charCodeAt(at) === ZERO) at++;
      weights[size++] = weightOf[ZERO];
      weights[size++] = end - at;
      while (at < end) weights[size++] = weightOf[text.charCodeAt(at++)];
    }
    size++;
  });
  return { weights, starts };
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

/** The indexes in the order of their keys. Equal keys share a group, and groups rise with the keys. */
function radixSort({ weights, starts }: Keys): { order: number[]; groups: Uint32Array } {
  const order = starts.map((_, index) => index);
  const groups = new Uint32Array(starts.length);

  /** A three-way quicksort by one weight at a time, for keys that are the same before `depth`. */
  function sortRange(low: number, high: number, depth: number): void {
    while (high - low > 1) {
      const pivot = weights[starts[order[low + Math.floor(Math.random() * (high - low))]] + depth];
      let [less, more] = [low, high];
      for (let place = low; place < more;) {
        const index = order[place], weight = weights[starts[index] + depth];
        if (weight > pivot) {
          order[place] = order[--more];
          order[more] = index;
        } else if (weight < pivot) {
          order[place++] = order[less];
          order[less++] = index;
        } else place++;
      }
      if (less > low) sortRange(low, less, depth);
      if (more < high) sortRange(more, high, depth);
      low = less;
      high = more;
      if (pivot === 0) break;
      depth++;
    }
    for (let place = low; place < high; place++) groups[order[place]] = low;
  }

  sortRange(0, order.length, 0);
  return { order: Array.from(order), groups };
}
