/** The order in which jobs with ids leave: by weight, then by arrival. */
import { withOperators } from '../../base/comparators';
import type { Comparator } from '../../base/types';
import type { Column } from '../../tree/arrays';
import { compare, type Order } from '../../tree/order';
import type { Position } from './state';

/** Positions lie all over memory. A loop this short lets the processor fetch several at once. */
function findFirstByNumber(column: Column): number {
  const positions = column as readonly Position[];
  let first = 0;
  let least = Infinity;
  for (let i = 0; i < positions.length; i++) {
    const { weight } = positions[i];
    if (typeof weight !== 'number') return -1;
    if (weight < least || (weight === least && positions[i].arrival < positions[first].arrival)) {
      first = i;
      least = weight;
    }
  }
  return first;
}

export function positionComparator(weights: Order): Comparator<Position> {
  const comparePositions = (a: Position, b: Position): number =>
    compare(weights, a.weight, b.weight) || a.arrival - b.arrival;
  return weights.numbers ? withOperators(comparePositions, { lightest: findFirstByNumber }) : comparePositions;
}
