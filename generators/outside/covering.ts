import { seededRandom } from "../../src/numeric/random.js";
import { range } from "../../src/numeric/vector.js";

/**
 * A case is described by a row, which gives one value to each of several features. A covering is a short list of rows in
 * which every two values that can go together do so. The idea is from combinatorial testing, as in Goldstein, Hughes,
 * Lampropoulos and Pierce, "Do Judge a Test by its Cover" (2021). No seed enters it, so every seed covers the same pairs.
 */

export interface Feature<Row, Value> {
  /** The plainest value comes first. It stands in for any value that does not apply. */
  values: readonly Value[];
  /** Whether the value can be built, and would affect the run. It may look only at the features declared earlier. */
  applies?(value: Value, row: Row): boolean;
  /** Whether the value may hide the effect of the others. A row that has such a value covers only that value's pairs. */
  masks?(value: Value): boolean;
}

export type Features<Row> = { readonly [Name in keyof Row]: Feature<Row, Row[Name]> };

export interface Covering<Row> {
  /** Each row, with the numbers of the pairs that it covers. Rows that add many pairs come first, for short runs. */
  rows: { row: Row; pairs: number[] }[];
  /** How many pairs of values can go together. They are numbered from 0. */
  pairCount: number;
}

/** For each feature, the position of a value in its list. */
type Choice = number[];

/** A pair is taken to be impossible if none of this many random rows has both its values apply. */
const ATTEMPTS = 400;

export class Design<Row> {
  private readonly names: (keyof Row)[];
  private readonly features: Feature<Row, Row[keyof Row]>[];
  /** The values of all the features are numbered in one sequence. Here is where each feature's values begin. */
  private readonly offsets: number[] = [];
  /** For each value: 1 if it masks, and 0 if not. */
  private readonly masking: number[] = [];

  constructor(features: Features<Row>) {
    this.names = Object.keys(features) as (keyof Row)[];
    this.features = this.names.map((name) => features[name]);
    for (const { values, masks } of this.features) {
      this.offsets.push(this.masking.length);
      this.masking.push(...values.map((value) => Number(masks?.(value) ?? false)));
    }
  }

  /** The row that a choice leads to, and the numbers of those of its values that apply. */
  private settle(choice: Choice): { row: Row; applying: number[] } {
    const row = {} as Row;
    const applying: number[] = [];
    this.features.forEach(({ values, applies }, i) => {
      const isLive = applies?.(values[choice[i]], row) ?? true;
      row[this.names[i]] = values[isLive ? choice[i] : 0];
      if (isLive && values.length > 1) applying.push(this.offsets[i] + choice[i]);
    });
    return { row, applying };
  }

  private keyOf(first: number, second: number): number {
    return first * this.masking.length + second;
  }

  /** Visits the key of each pair that a choice covers. */
  private forEachPair(choice: Choice, visit: (key: number) => void): void {
    const { applying } = this.settle(choice);
    const masks = applying.reduce((count, value) => count + this.masking[value], 0);
    for (let i = 0; i < applying.length; i++) {
      for (let j = i + 1; j < applying.length; j++) {
        if (this.masking[applying[i]] + this.masking[applying[j]] === masks)
          visit(this.keyOf(applying[i], applying[j]));
      }
    }
  }

  plainestRow(): Row {
    return this.settle(this.features.map(() => 0)).row;
  }

  /** A row drawn at random, and seldom with a value that masks. `pick` gives a whole number below its argument. */
  randomRow(pick: (count: number) => number): Row {
    const choice = this.features.map(({ values }, i) => {
      const position = pick(values.length);
      return this.masking[this.offsets[i] + position] && pick(4) > 0 ? 0 : position;
    });
    return this.settle(choice).row;
  }

  /** A choice that has two given values, with both applying and unmasked, if a random search finds one. */
  private choiceWith(fixed: ReadonlyMap<number, number>, random: () => number): Choice | undefined {
    const wanted = [...fixed].map(([feature, position]) => this.offsets[feature] + position);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const choice = this.features.map(({ values }, i) => {
        const position = Math.floor(random() * values.length);
        return fixed.get(i) ?? (this.masking[this.offsets[i] + position] ? 0 : position);
      });
      const { applying } = this.settle(choice);
      if (wanted.every((value) => applying.includes(value))) return choice;
    }
    return undefined;
  }

  /** Changes one feature at a time to the value that covers the most new pairs, while the pair `kept` stays covered. */
  private improve(choice: Choice, kept: number, numbers: Int32Array): void {
    const gain = (): number => {
      let [isKept, count] = [false, 0];
      this.forEachPair(choice, (key) => {
        isKept ||= key === kept;
        if (numbers[key] < 0) count++;
      });
      return isKept ? count : -1;
    };
    for (const i of range(this.features.length)) {
      const gains = this.features[i].values.map((_, position) => {
        choice[i] = position;
        return gain();
      });
      choice[i] = gains.indexOf(Math.max(...gains));
    }
  }

  /** Every two values of different features, as positions by feature. Long lists need the most rows, and come first. */
  private *allPairs(): Generator<[key: number, fixed: Map<number, number>]> {
    const sizeOf = (i: number): number => this.features[i].values.length;
    const varied = range(this.features.length).filter((i) => sizeOf(i) > 1);
    const couples = varied.flatMap((i) => varied.filter((j) => j > i).map((j) => [i, j]));
    couples.sort(([a, b], [c, d]) => sizeOf(c) * sizeOf(d) - sizeOf(a) * sizeOf(b));
    for (const [i, j] of couples)
      for (const first of range(sizeOf(i)))
        for (const second of range(sizeOf(j)))
          yield [this.keyOf(this.offsets[i] + first, this.offsets[j] + second), new Map().set(i, first).set(j, second)];
  }

  cover(): Covering<Row> {
    const random = seededRandom("covering", 0);
    // The number of each pair by its key, or −1 while the pair is not covered.
    const numbers = new Int32Array(this.masking.length ** 2).fill(-1);
    const rows: (Covering<Row>["rows"][0] & { gain: number })[] = [];
    let pairCount = 0;
    for (const [key, fixed] of this.allPairs()) {
      const choice = numbers[key] >= 0 ? undefined : this.choiceWith(fixed, random);
      if (choice === undefined) continue;
      this.improve(choice, key, numbers);
      const [pairs, before]: [number[], number] = [[], pairCount];
      this.forEachPair(choice, (each) => {
        if (numbers[each] < 0) numbers[each] = pairCount++;
        pairs.push(numbers[each]);
      });
      rows.push({ row: this.settle(choice).row, pairs, gain: pairCount - before });
    }
    return { rows: rows.sort((a, b) => b.gain - a.gain), pairCount };
  }
}
