/** Every kind of chart, as plain data. The engine decides what is shown, and the page only draws it. */
import type { Reason } from '../../sequences/pictures';
import type { Interval } from '../measures/intervals';
import type { Tone } from './tones';

export interface Series {
  readonly name: string;
  /** How the series is drawn. `expected` is for what the design or chance implies, beside what was measured. */
  readonly mark: 'bar' | 'line' | 'dot' | 'expected';
  readonly values: readonly (number | null)[];
  /** How far a band reaches on each side of each value. */
  readonly spreads?: readonly (number | null)[];
  /** The interval of each value. It is drawn as whiskers, or as a band around a line that has many points. */
  readonly intervals?: readonly (Interval | null)[];
  /** The values of each single run, of which a line is the mean. They are drawn faint behind it, and shown nowhere else. */
  readonly runs?: readonly (readonly (number | null)[])[];
  /** One tone for the series, or one for each value. */
  readonly tone?: Tone | readonly Tone[];
  /** Whether the series belongs to the pinned design, which the design on screen is compared with. */
  readonly pinned?: boolean;
}

interface Caption {
  readonly id: string;
  readonly title: string;
  /** One sentence on how to read the chart. */
  readonly reading: string;
  /** A few words that say whether the chart is exact, or from what sample. */
  readonly basis: string;
}

export interface ChartBand {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** A single value with its note, which is shown in place of a chart. */
export interface LoneValue {
  readonly text: string;
  readonly note: string;
}

export interface SeriesChart extends Caption {
  readonly type: 'series';
  readonly x: {
    readonly label: string;
    readonly values: readonly (number | string)[];
    /** Without a scale, x is a list of categories. */
    readonly scale?: 'linear' | 'log';
    /** Whether each value on a scale is a case of its own, and gets a dot. */
    readonly discrete?: boolean;
    /** Whether the categories are names, which are listed down the side. */
    readonly named?: boolean;
  };
  readonly y: {
    readonly label: string;
    readonly log?: boolean;
    readonly percent?: boolean;
    /** The axis reaches at least from `min` to `max`. Only a logarithmic axis has a `min`. */
    readonly min?: number;
    readonly max?: number;
  };
  readonly series: readonly Series[];
  /** What to say in place of a single bar, where its height does not tell it. */
  readonly summary?: LoneValue;
  /** Shaded stretches of a numeric x axis. */
  readonly bands?: readonly ChartBand[];
}

interface HeatAxis {
  readonly label: string;
  readonly values: readonly string[];
  /** Whether the values are names. Each then gets a tick, since none can be inferred from its neighbours. */
  readonly named?: boolean;
}

export interface HeatChart extends Caption {
  readonly type: 'heat';
  readonly x: HeatAxis;
  readonly y: HeatAxis;
  readonly unit: string;
  /** One list of values for each entry of y. */
  readonly cells: readonly (readonly number[])[];
  readonly tone: Tone;
  /** The value that gets the full colour, if that is above the highest cell. */
  readonly max?: number;
}

/** Named stretches of one axis, from `start` up to but without `end`. */
export interface RangeChart extends Caption {
  readonly type: 'ranges';
  readonly x: { readonly label: string; readonly max?: number };
  readonly ranges: readonly (ChartBand & { readonly tone: Tone })[];
  /** Whether the ranges are counts: they all start at 0, and only their lengths mean anything. */
  readonly counts?: boolean;
}

/** One cell for each `x.step` positions of each row. A value is a token ID, or an index into `categories`. */
export interface PictureChart extends Caption {
  readonly type: 'picture';
  readonly x: { readonly label: string; readonly step?: number; readonly max?: number };
  readonly y: { readonly label: string };
  readonly rows: readonly (readonly number[])[];
  readonly categories?: readonly { readonly name: string; readonly tone: Tone }[];
}

export type Point = readonly [x: number, y: number];

/** A draggable point on the edge of a region, which sets one bound of a stage. */
export interface Handle {
  readonly side: 'min' | 'max';
  readonly measure: 'length' | 'entropy' | 'complexity';
  readonly label: string;
  readonly at: Point;
  /** The axis that the handle moves along. `perUnit` is how far it moves for one unit of its value. */
  readonly axis: 0 | 1;
  readonly perUnit: number;
  readonly value: number;
  readonly step: number;
  readonly min: number;
  readonly max: number;
}

export interface Region {
  readonly name: string;
  readonly note: string;
  readonly tone: Tone;
  readonly outline: readonly Point[];
  readonly handles: readonly Handle[];
}

export interface ScatterChart extends Caption {
  readonly type: 'scatter';
  readonly x: { readonly label: string; readonly max: number };
  /** Without a `min`, the axis starts at 0. */
  readonly y: { readonly label: string; readonly min?: number; readonly max: number };
  readonly points: readonly Point[];
  /** Points that no region takes, where there are regions. */
  readonly strays: readonly Point[];
  readonly regions: readonly Region[];
}

export interface TreeChart extends Caption {
  readonly type: 'tree';
  readonly x: { readonly label: string };
  readonly leaves: number;
  /** The nodes of the tree. `parent` is an index into this list. */
  readonly nodes: readonly { name: string; level: number; x: number; parent: number | null }[];
}

/** Consecutive tokens with the same mark. An answer that is only in the labels follows its token in brackets. */
export interface TraceRun {
  readonly start: number;
  /** An index into MARKS. */
  readonly mark: number;
  readonly words: readonly string[];
  /** The answer, if the run is one. Each answer is a run of its own. */
  readonly answer?: string;
  readonly reason?: Reason;
}

/** One row, in which each answer can be traced to what decides it. */
export interface TraceChart extends Caption {
  readonly type: 'trace';
  readonly runs: readonly TraceRun[];
}

export type Chart = TraceChart | TreeChart | SeriesChart | HeatChart | RangeChart | PictureChart | ScatterChart;
