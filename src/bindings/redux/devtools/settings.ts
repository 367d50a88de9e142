import { type DevelopmentChecks, developmentChecks } from './checks';
import { createDisplay } from './display';

/** What `storeSettings` gives. */
export interface StoreSettings {
  /**
   * Redux Toolkit's default middleware, with `developmentChecks`. Typed as `never`, it leaves `dispatch` the default's
   * type, and TypeScript still reports a `middleware` of your own that it would overwrite.
   */
  readonly middleware: never;
  /** Options for the Redux DevTools extension. */
  readonly devTools: {
    readonly stateSanitizer: <State>(state: State) => State;
    readonly actionSanitizer: <Action>(action: Action) => Action;
    readonly serialize: boolean;
  };
}

/**
 * Settings for one `configureStore` call. Redux DevTools shows our structures as small, plain data, and the
 * development checks stay on and look only at what is new. A `middleware` of your own goes after it. O(1).
 * @example const store = configureStore({ reducer, ...storeSettings() });
 */
export function storeSettings(): StoreSettings {
  const settings = {
    middleware: (getDefaultMiddleware: (options: DevelopmentChecks) => unknown) =>
      getDefaultMiddleware(developmentChecks()),
    // With `serialize`, an export writes what the steps of a history share only once.
    devTools: { stateSanitizer: createDisplay(), actionSanitizer: createDisplay(), serialize: true },
  };
  return settings as StoreSettings;
}
