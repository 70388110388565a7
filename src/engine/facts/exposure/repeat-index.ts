/** Gives an ID to each repeat of each fact, also where some facts are repeated more often than others. */
import { sumOf } from '../../arithmetic/sum';
import { firstAbove, runningTotalsOf } from '../../random/running-totals';
import { Memo } from '../memo';
import type { Step } from './long-tail';

const SLICES_PER_LAYER = 8;
const MAX_INTEGER = 0x7fff_ffff;

/**
 * Numbers every repeat of some items, such as facts or biographies. The items stand in *slots*, in sections
 * that each have the most repeated first. IDs run over the first repeats of all slots, then over the second
 * repeats of those that have one, and so on. Repeats that have the same slots make a *layer*, within which it is all
 * arithmetic; if everything is repeated equally often there is one layer, and id = repeat × slots + slot.
 */
export class RepeatIndex {
  readonly count: number;
  readonly slots: number;
  /** How many repeats each section has. */
  readonly sectionCounts: readonly number[];
  private readonly sections: number;
  /** For each layer: its first ID, and one past its last repeat. */
  private readonly starts: Float64Array;
  private readonly repeatEnds: Float64Array;
  /** For each layer, where each section starts within a repeat, and then the repeat's width. */
  private readonly offsets: Float64Array;
  /** The layer at the start of each equal slice of the IDs, from which few IDs are a step away. */
  private readonly guide: Int32Array;
  private readonly idsPerSlice: number;
  private readonly layerOfRepeat: Memo;

  /** Within a section, steps have falling repeats, of 1 or more. */
  constructor(sections: readonly (readonly Step[])[]) {
    const used = sections.map((steps) => steps.filter(({ size }) => size > 0));
    const ends = [...new Set(used.flat().map(({ repeats }) => repeats))].sort((a, b) => a - b);
    const widths = used.map((steps) => sumOf(steps, ({ size }) => size));
    const left = used.map((steps) => [...steps]);
    const offsets: number[] = [];
    const sizes = ends.map((end, layer) => {
      offsets.push(0, ...runningTotalsOf(widths));
      for (const [section, steps] of left.entries())
        while (steps.at(-1)?.repeats === end) widths[section] -= steps.pop()?.size ?? 0;
      return offsets[offsets.length - 1] * (end - (ends[layer - 1] ?? 0));
    });
    this.sections = sections.length;
    this.sectionCounts = used.map((steps) => sumOf(steps, ({ size, repeats }) => size * repeats));
    this.repeatEnds = Float64Array.from(ends);
    this.layerOfRepeat = new Memo(ends.at(-1) ?? 0, (repeat) => firstAbove(this.repeatEnds, repeat));
    this.offsets = Float64Array.from(offsets);
    this.starts = runningTotalsOf([0, ...sizes]);
    this.count = this.starts[ends.length];
    this.slots = offsets[sections.length] ?? 0;
    const slices = SLICES_PER_LAYER * ends.length;
    this.idsPerSlice = Math.ceil(this.count / slices);
    this.guide = new Int32Array(slices).map((_, slice) => firstAbove(this.starts, slice * this.idsPerSlice) - 1);
  }

  /** Slots are numbered through all sections, as the IDs of the first repeat are. */
  slotOf(id: number): number {
    const { offsets, sections, slots } = this;
    if (id < this.starts[1]) return id - Math.floor(id / slots) * slots;
    const layer = this.layerOf(id);
    const row = layer * (sections + 1);
    const withinLayer = id - this.starts[layer];
    const place = withinLayer - Math.floor(withinLayer / offsets[row + sections]) * offsets[row + sections];
    let section = 0;
    while (offsets[row + section + 1] <= place) section++;
    return offsets[section] + place - offsets[row + section];
  }

  /** Writes the slot of each ID, or -1 for one past the last. It returns whether all of them have a slot. */
  slotsOf(ids: Float64Array, slots: Int32Array): boolean {
    // Integers divide several times as fast as floats do.
    const [integerEnd, width] = [Math.min(this.starts[1] ?? 0, MAX_INTEGER), this.slots | 0];
    let haveAll = true;
    for (let place = 0; place < ids.length; place++) {
      const id = ids[place];
      if (id < integerEnd) slots[place] = (id | 0) % width;
      else if (id < this.count) slots[place] = this.slotOf(id);
      else [slots[place], haveAll] = [-1, false];
    }
    return haveAll;
  }

  repeatOf(id: number): number {
    if (id < this.starts[1]) return Math.floor(id / this.slots);
    const layer = this.layerOf(id);
    const width = this.offsets[layer * (this.sections + 1) + this.sections];
    return this.firstRepeat(layer) + Math.floor((id - this.starts[layer]) / width);
  }

  /** The ID of one repeat of a section's n-th item. Neighbouring items have neighbouring IDs. */
  idOf(section: number, n: number, repeat: number): number {
    const layer = this.layerOfRepeat.at(repeat);
    const row = layer * (this.sections + 1);
    const earlier = (repeat - this.firstRepeat(layer)) * this.offsets[row + this.sections];
    return this.starts[layer] + earlier + this.offsets[row + section] + n;
  }

  private firstRepeat(layer: number): number {
    return layer > 0 ? this.repeatEnds[layer - 1] : 0;
  }

  private layerOf(id: number): number {
    const { guide, starts } = this;
    const slice = (id / this.idsPerSlice) | 0;
    const layer = guide[slice];
    return id < starts[layer + 1]
      ? layer
      : firstAbove(starts, id, layer + 1, (guide[slice + 1] ?? starts.length - 2) + 1) - 1;
  }
}
