// Events, locks and queues. Imported code has no threads, so only `await` can let other code in.
import { QueueEmpty, QueueFull } from "./errors.ts";
import type { Any } from "./kinds.ts";
import { until } from "./tasks.ts";

export class Event {
  private isOn = false;
  /** So that whoever waits also notices a `set` that is cleared again at once. */
  private setCount = 0;
  private news = Promise.withResolvers<void>();

  isSet(): boolean {
    return this.isOn;
  }

  set(): void {
    this.isOn = true;
    this.setCount++;
    this.news.resolve();
    this.news = Promise.withResolvers();
  }

  clear(): void {
    this.isOn = false;
  }

  async wait(): Promise<boolean> {
    const before = this.setCount;
    await until(() => this.isOn || this.setCount > before, this.news.promise);
    return true;
  }
}

/** In a plain `with`, it does nothing. */
export class Lock {
  private isHeld = false;

  locked(): boolean {
    return this.isHeld;
  }

  async acquire(): Promise<boolean> {
    while (this.isHeld) await until(() => !this.isHeld);
    return this.isHeld = true;
  }

  release(): void {
    this.isHeld = false;
  }

  __aenter__ = this.acquire;
  __aexit__ = this.release;
  __enter__(): void {}
  __exit__(): void {}
}

export class Queue {
  private readonly waiting: Any[] = [];

  constructor(readonly maxsize = 0) {}

  qsize(): number {
    return this.waiting.length;
  }

  empty(): boolean {
    return this.waiting.length === 0;
  }

  full(): boolean {
    return this.maxsize > 0 && this.waiting.length >= this.maxsize;
  }

  putNowait(value: Any): void {
    if (this.full()) throw new QueueFull();
    this.waiting.push(value);
  }

  getNowait(): Any {
    if (this.empty()) throw new QueueEmpty();
    return this.waiting.shift();
  }

  async put(value: Any): Promise<void> {
    while (this.full()) await until(() => !this.full());
    this.putNowait(value);
  }

  async get(): Promise<Any> {
    while (this.empty()) await until(() => !this.empty());
    return this.getNowait();
  }
}
