/** Resolves once every promise has settled. Older versions of Hermes lack `Promise.allSettled`. */
export const whenSettled = (promises: readonly Promise<unknown>[]): Promise<unknown> =>
  Promise.all(promises.map((promise) => promise.catch(() => {})));
