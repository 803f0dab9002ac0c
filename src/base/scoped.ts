/** A setting that holds for the length of one synchronous call, however deep that call goes. */
export class Scoped<Value> {
  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  within<T>(value: Value, work: () => T): T {
    const outer = this.current;
    this.current = value;
    try {
      return work();
    } finally {
      this.current = outer;
    }
  }
}
