import { sameData } from '../../../base/equality';
import { commit, type History } from '../../history';
import type { MergePart } from '../site';

export const mergeHistories: MergePart<History<unknown>> = (base, mine, theirs, site) => {
  const present = site.merge(base?.present, mine.present, theirs.present);
  return sameData(present, theirs.present) ? theirs : commit(theirs, present);
};
