// Texts in a language's order. Asking the collator at every comparison is several times too slow for a long
// list, so it only weighs the characters, a radix sort does the rest, and it is asked again where in doubt.

/** Only this much of a text is weighed. */
const KEY_CHARACTERS = 200;
/** A number is exact up to 2 ** 53. Of that, this much holds a text's index, and the rest some of its key. */
const INDEX_RANGE = 2 ** 19;
const KEY_RANGE = 2 ** 34;
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const ZERO = 48;

/** All texts' sort keys, end to end. */
interface Keys {
  weights: Uint16Array;
  /** Key n runs from `starts[n]` to `starts[n + 1]`. */
  starts: Uint32Array;
  /** Every weight is below it, and above 0. */
  base: number;
}

/** The indexes of up to 524,288 texts in order, with "No. 2" before "No. 10". */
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
  const room = texts.reduce((sum, text) => sum + 2 * Math.min(text.length, KEY_CHARACTERS) + 1, 0);
  const [weights, starts] = [new Uint16Array(room), new Uint32Array(texts.length + 1)];
  let size = 0;
  texts.forEach((text, index) => {
    const length = Math.min(text.length, KEY_CHARACTERS);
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
      heaviest = Math.max(heaviest, end - at);
      while (at < end) weights[size++] = weightOf[text.charCodeAt(at++)];
    }
    starts[index + 1] = size;
  });
  return { weights, starts, base: heaviest + 1 };
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

/** The indexes in the order of their keys. Equal keys share a group, and groups rise with the keys. */
function radixSort({ weights, starts, base }: Keys): { order: number[]; groups: Uint32Array } {
  const count = starts.length - 1;
  const order = Array.from({ length: count }, (_, index) => index);
  const [packed, groups] = [new Float64Array(count), new Uint32Array(count)];
  const perPass = Math.floor(Math.log(KEY_RANGE) / Math.log(base));

  function sortRange(low: number, high: number, depth: number): void {
    for (let place = low; place < high; place++) {
      const index = order[place];
      let part = 0;
      for (let at = starts[index] + depth, left = perPass; left > 0; at++, left--) {
        part = part * base + (at < starts[index + 1] ? weights[at] : 0);
      }
      packed[place] = part * INDEX_RANGE + index;
    }
    packed.subarray(low, high).sort();
    for (let first = low, end = low; first < high; first = end) {
      const part = Math.floor(packed[first] / INDEX_RANGE);
      for (; end < high && packed[end] < (part + 1) * INDEX_RANGE; end++) {
        order[end] = packed[end] - part * INDEX_RANGE;
        groups[order[end]] = first;
      }
      const isUndecided = end - first > 1 && part % base !== 0;
      if (isUndecided) sortRange(first, end, depth + perPass);
    }
  }

  sortRange(0, count, 0);
  return { order, groups };
}
