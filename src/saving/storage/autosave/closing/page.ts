import { JOURNAL_PREFIX } from './journal';

export interface PageListeners {
  /** The page is hidden or about to be left, which may be its last chance to start a write. */
  readonly onHidden: () => void;
  /** The page is going away now, so only synchronous work will be done. */
  readonly onGone: () => void;
  /** The page has returned from the back-forward cache. */
  readonly onBack: () => void;
  /** Other tabs may have left something to read. */
  readonly onNews: () => void;
}

/** Follows the life of a browser page, until the returned function is called. Elsewhere it does nothing. */
export function watchPage({ onHidden, onGone, onBack, onNews }: PageListeners): () => void {
  if (typeof document === 'undefined' || typeof addEventListener === 'undefined') return () => {};
  const onVisibility = (): void => (document.visibilityState === 'hidden' ? onHidden() : onNews());
  function onStorage(event: Event): void {
    const { key, newValue } = event as StorageEvent;
    if (key?.startsWith(JOURNAL_PREFIX) && newValue !== null) onNews();
  }
  const listeners = Object.entries({ beforeunload: onHidden, pagehide: onGone, pageshow: onBack, storage: onStorage });
  document.addEventListener('visibilitychange', onVisibility);
  for (const [type, listener] of listeners) addEventListener(type, listener);
  return () => {
    document.removeEventListener('visibilitychange', onVisibility);
    for (const [type, listener] of listeners) removeEventListener(type, listener);
  };
}
