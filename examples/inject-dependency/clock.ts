export interface Clock {
  hour(): number;
}

export class SystemClock implements Clock {
  hour(): number {
    return new Date().getHours();
  }
}
