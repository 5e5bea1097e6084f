const kept: object[] = [];

/**
 * Keeps an instance alive, and so its class's hidden shape. V8 drops a shape at a full collection that finds no
 * object of it, along with all the optimised code that uses it, and the next query would then start cold.
 */
export function keepShape(instance: object): void {
  kept.push(instance);
}
