/** Puts off building a schema, or importing a part, until it is needed. `import 'swaigkit'` loads every skill, and an agent uses few. */
export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
