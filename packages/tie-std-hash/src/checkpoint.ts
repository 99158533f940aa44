// Ways to bring the storage back to what it is now, past the hooks.

interface Stored<V> {
  readonly storage: Map<string, V>;
  FETCH(key: string): V | undefined;
}

export function checkpointAll<V>({ storage }: Stored<V>): () => void {
  const before = [...storage];
  return () => {
    storage.clear();
    for (const [key, value] of before) storage.set(key, value);
  };
}

/** A subclass may file the value under another name, such as in lower case. So the right entry is the one that FETCH follows. */
export function checkpointKey<V>(hash: Stored<V>, key: string): () => void {
  const { storage } = hash;
  const fetched = hash.FETCH(key) as V;
  const isDirect = storage.has(key);
  const stored = storage.get(key) as V;
  return () => {
    const now = hash.FETCH(key) as V;
    if (Object.is(now, fetched)) return;
    if (isDirect) {
      storage.set(key, stored);
      return;
    }
    for (const [name] of [...storage].filter(([, value]) => Object.is(value, now))) {
      storage.set(name, fetched);
      if (Object.is(hash.FETCH(key), fetched)) return;
      storage.set(name, now);
    }
  };
}
