/** The state that each store was made with, to which a logout returns it. */
export const initialStates = /* @__PURE__ */ new WeakMap<object, unknown>();
