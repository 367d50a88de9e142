/** Tells when a browser page is hidden, which may be its last moment, or shown again. Elsewhere it does nothing. */
export function watchPage(onHidden: () => void, onShown: () => void): () => void {
  if (typeof document === 'undefined' || typeof addEventListener === 'undefined') return () => {};
  const onVisibility = (): void => (document.visibilityState === 'hidden' ? onHidden() : onShown());
  document.addEventListener('visibilitychange', onVisibility);
  addEventListener('pagehide', onHidden);
  return () => {
    document.removeEventListener('visibilitychange', onVisibility);
    removeEventListener('pagehide', onHidden);
  };
}
