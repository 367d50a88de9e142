import { sameItems } from '../../base/shallow';
import { hashOf } from './checksum';
import { IdMap } from './id-map';
import { PIECE_LENGTH } from './tokens';

/** The field names of plain objects, which are written once. */
export interface Shape {
  readonly number: number;
  readonly names: readonly string[];
}

/** A point in the stream to go back to. */
export interface Mark {
  readonly values: number;
  readonly shapes: number;
}

/** Long strings of one length are compared directly up to this many, which is instant for the very same string. */
const FEW = 8;

/** What a stream has defined so far. The writer and the reader of a stream build equal tables. */
export class Table {
  /** The objects and long strings, by id. */
  readonly values: unknown[] = [];
  readonly shapes: Shape[] = [];
  /** Only a writer needs ids by value, so a reader leaves them to `indexSome`. */
  private indexed = 0;
  private readonly ids = new IdMap();
  private readonly longTextIds = new Map<number | string, number[]>();
  private readonly shapesByNames = new Map<string, Shape>();
  private readonly shapesByFirstName = new Map<string, Shape>();

  idOf(value: unknown): number | undefined {
    if (!isLongText(value)) return this.ids.get(value);
    const holds = (id: number): boolean => this.values[id] === value;
    return this.longTextIds.get(value.length)?.find(holds) ?? this.bucketOf(value).find(holds);
  }

  /** Gives `value` the next id. Every earlier value must be indexed. */
  add(value: unknown): void {
    this.values.push(value);
    this.indexSome(1);
  }

  /** Makes about `count` more values known to `idOf`, and says whether any are left. */
  indexSome(count: number): boolean {
    for (let left = count; left > 0 && this.indexed < this.values.length; left--) {
      const value = this.values[this.indexed];
      if (isLongText(value)) this.bucketOf(value).push(this.indexed++);
      else this.ids.add(value, this.indexed++);
      if (typeof value === 'string') left -= value.length >> 6;
    }
    return this.indexed < this.values.length;
  }

  shapeOf(names: readonly string[]): Shape | undefined {
    const likely = this.shapesByFirstName.get(names[0]);
    if (likely !== undefined && sameItems(likely.names, names)) return likely;
    const shape = this.shapesByNames.get(JSON.stringify(names));
    if (shape !== undefined) this.shapesByFirstName.set(names[0], shape);
    return shape;
  }

  addShape(names: readonly string[]): Shape {
    const shape = { number: this.shapes.length, names };
    this.shapes.push(shape);
    this.shapesByNames.set(JSON.stringify(names), shape);
    return shape;
  }

  mark(): Mark {
    return { values: this.values.length, shapes: this.shapes.length };
  }

  /** Forgets what was defined after `mark`. */
  rewind(mark: Mark): void {
    for (; this.indexed > mark.values; this.indexed--) this.ids.delete(this.values[this.indexed - 1]);
    this.values.length = mark.values;
    for (const bucket of this.longTextIds.values()) while (bucket[bucket.length - 1] >= mark.values) bucket.pop();
    for (const { names } of this.shapes.splice(mark.shapes)) this.shapesByNames.delete(JSON.stringify(names));
    this.shapesByFirstName.clear();
  }

  /** The list in which the id of a new long string belongs. */
  private bucketOf(text: string): number[] {
    const isCrowded = this.longTextIds.get(text.length)?.length === FEW;
    const key = isCrowded ? `${text.length} ${hashOf(text)}` : text.length;
    const bucket = this.longTextIds.get(key) ?? [];
    this.longTextIds.set(key, bucket);
    return bucket;
  }
}

const isLongText = (value: unknown): value is string => typeof value === 'string' && value.length > PIECE_LENGTH;
