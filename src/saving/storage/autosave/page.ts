/** At `pagehide` it is too late for IndexedDB. `beforeunload` leaves it the time that the next page takes to arrive. */
const LEAVING = ['beforeunload', 'pagehide'];

/** Tells when a browser page is hidden or left, which may be its last moment, or shown again. Elsewhere it does nothing. */
export function watchPage(onHidden: () => void, onShown: () => void): () => void {
  if (typeof document === 'undefined' || typeof addEventListener === 'undefined') return () => {};
  const onVisibility = (): void => (document.visibilityState === 'hidden' ? onHidden() : onShown());
  document.addEventListener('visibilitychange', onVisibility);
  for (const type of LEAVING) addEventListener(type, onHidden);
  return () => {
    document.removeEventListener('visibilitychange', onVisibility);
    for (const type of LEAVING) removeEventListener(type, onHidden);
  };
}
