/**
 * The walk down three versions of a state. It stops wherever a side is unchanged, so it visits only what both sides
 * touched. What it does there depends on the rule that names the part, or else on the part's kind.
 */
import { checkSynchronous } from '../../base/arguments';
import { sameData } from '../../base/equality';
import { tagOf } from '../../base/errors';
import { isPlainObject, type Structure, structureOf } from '../../base/structures';
import { type MergeValues, mergeValue } from '../../base/three-way';
import type { Merge, MergeConflict } from './types';

/** Merges a part that both sides have and changed. `base` is `undefined` if there was none of this kind. */
export type MergePart<T = never> = (base: T | undefined, mine: T, theirs: T, site: Site) => unknown;

export type Kind = Structure | 'Object' | 'Array' | 'Map' | 'Set';

/** How to merge each kind of part. A kind that is left out is one value, and is not bundled. */
export type Kinds = { readonly [K in Kind]?: MergePart };

/** What the user said of a part: how to merge it, the rules of its children, or both. */
export interface Rule {
  readonly merge?: MergePart;
  readonly children?: ReadonlyMap<unknown, Rule>;
}

/** One call of a merge. */
interface Walk {
  readonly kinds: Kinds;
  readonly resolve: (conflict: MergeConflict) => unknown;
  /** The objects of mine that are being merged, to notice a cycle. `result` is made early if one is met again. */
  readonly ancestors: Map<unknown, { readonly theirs: unknown; result?: object }>;
}

export function kindOf(value: unknown): Kind | undefined {
  if (isPlainObject(value)) return structureOf(value) ?? 'Object';
  const tag = tagOf(value);
  const isCollection = tag === 'Array' || tag === 'Map' || tag === 'Set';
  // A subclass could not be rebuilt.
  return isCollection && (value as object).constructor?.name === tag ? tag : undefined;
}

/** The kinds whose empty value is `null`. */
const NULLABLE: readonly unknown[] = ['root', 'list', 'text', 'queue'];

const emptyOf = (kind: Kind): object =>
  kind === 'Map' ? new Map() : kind === 'Set' ? new Set() : kind === 'Array' ? [] : {};

function fill(empty: object, content: object): object {
  if (empty instanceof Map) for (const [key, value] of content as Map<unknown, unknown>) empty.set(key, value);
  else if (empty instanceof Set) for (const item of content as Set<unknown>) empty.add(item);
  else for (const [name, value] of Object.entries(content)) Object.defineProperty(empty, name, { value, ...FIELD });
  return empty;
}

const FIELD = { enumerable: true, writable: true, configurable: true };

/** A place in the state. Its methods take `undefined` for a part that is absent, and give it for one to remove. */
export class Site {
  private readonly walk: Walk;
  private readonly rule: Rule | undefined;
  private readonly parent: Site | undefined;
  private readonly key: unknown;

  constructor(walk: Walk, rule: Rule | undefined, parent?: Site, key?: unknown) {
    this.walk = walk;
    this.rule = rule;
    this.parent = parent;
    this.key = key;
  }

  path(): unknown[] {
    return this.trail().map(({ key }) => key);
  }

  /** The keys that lead here, and whether each is a key of a structure that a rule names. */
  trail(): { readonly key: unknown; readonly isInStructure: boolean }[] {
    const { parent, key } = this;
    return parent === undefined ? [] : [...parent.trail(), { key, isInStructure: parent.rule?.merge !== undefined }];
  }

  child(key: unknown): Site {
    const rules = this.rule?.children;
    return new Site(this.walk, rules?.get(typeof key === 'number' ? `${key}` : key) ?? rules?.get('*'), this, key);
  }

  /** This site, with another way to resolve conflicts if one is given. */
  resolving(resolve: Walk['resolve'] | undefined): Site {
    return resolve ? new Site({ ...this.walk, resolve }, this.rule, this.parent, this.key) : this;
  }

  conflict(base: unknown, mine: unknown, theirs: unknown): unknown {
    const { resolve } = this.walk;
    return checkSynchronous('resolve', resolve({ path: this.path(), base, mine, theirs }));
  }

  merge(base: unknown, mine: unknown, theirs: unknown): unknown {
    if (Object.is(base, theirs) || (mine === theirs && typeof mine === 'object')) return mine;
    // Further down, my part stays if theirs is only a restored copy of it.
    if (Object.is(base, mine) && this.parent === undefined) return theirs;
    const bothChanged: MergeValues = () => this.mergeChanged(base, mine, theirs);
    if (this.rule === undefined) return mergeValue(base, mine, theirs, bothChanged);
    // A rule must see equal sides too: two tabs that each add one to a count agree, and are both wrong.
    if (sameData(base, theirs)) return mine;
    return sameData(base, mine) ? theirs : this.mergeChanged(base, mine, theirs);
  }

  private mergeChanged(base: unknown, mine: unknown, theirs: unknown): unknown {
    const kind = kindOf(mine ?? theirs);
    const isOfKind = (side: unknown): boolean => (side === null ? NULLABLE.includes(kind) : kindOf(side) === kind);
    // A rule names the present of a history.
    if (this.rule?.merge && kind !== 'history' && mine !== undefined && theirs !== undefined)
      return this.rule.merge(base as never, mine as never, theirs as never, this);
    const mergePart = kind && isOfKind(mine) && isOfKind(theirs) && this.walk.kinds[kind];
    if (!mergePart) return this.rule && sameData(mine, theirs) ? mine : this.conflict(base, mine, theirs);
    const original = kind === 'history' || isOfKind(base) ? base : undefined;

    const { ancestors } = this.walk;
    const outer = ancestors.get(mine);
    if (outer !== undefined && outer.theirs === theirs) {
      outer.result ??= emptyOf(kind);
      return outer.result;
    }
    // Their cycle is of another length than mine, so the two cannot be laid side by side.
    if (outer !== undefined) return this.conflict(base, mine, theirs);
    const visit: { theirs: unknown; result?: object } = { theirs };
    ancestors.set(mine, visit);
    const merged = mergePart(original as never, mine as never, theirs as never, this);
    ancestors.delete(mine);
    return visit.result === undefined ? merged : fill(visit.result, merged as object);
  }
}

/** A merge that knows only these kinds. By default mine is kept in a conflict. */
export function mergeWith<State>(
  kinds: Kinds,
  resolve: Walk['resolve'] = ({ mine }) => mine,
  rule?: Rule,
): Merge<State> {
  return (base, mine, theirs, options) => {
    const chosen = typeof options?.resolve === 'function' ? options.resolve : resolve;
    return new Site({ kinds, resolve: chosen, ancestors: new Map() }, rule).merge(base, mine, theirs) as State;
  };
}
