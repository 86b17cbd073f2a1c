/** Milliseconds between looks at the clock and the signal. */
const MOMENT = 10;

/** Waits for a worker, but only for a moment. */
export class Waiter {
  wake = (): void => {};

  wait(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, MOMENT);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
