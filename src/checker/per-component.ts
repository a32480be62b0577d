import type { Component } from "./rsm.js";

/**
 * A weak map from components. It uses their own `learnt` where they have one, since a WeakMap keeps a key that its
 * value refers to until a full collection, and a scan drops thousands of machines between two of those.
 */
export class PerComponent<T> {
  private readonly others = new WeakMap<Component, T>();

  get(component: Component): T | undefined {
    return component.learnt ? (component.learnt.get(this) as T | undefined) : this.others.get(component);
  }

  set(component: Component, value: T): void {
    if (component.learnt) component.learnt.set(this, value);
    else this.others.set(component, value);
  }
}
