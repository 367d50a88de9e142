import { type DevelopmentChecks, developmentChecks } from './checks';
import { createDisplay } from './display';

/**
 * What `storeSettings` gives. It also has a `middleware`: Redux Toolkit's default, with `developmentChecks`. That is left
 * out of the type, so that TypeScript gives `dispatch` the default's type, which takes thunks and knows your state.
 */
export interface StoreSettings {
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
  return settings;
}
