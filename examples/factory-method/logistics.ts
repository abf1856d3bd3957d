import { Truck } from "./transport.js";

export class Logistics {
  send(cargo: string): string {
    return new Truck().deliver(cargo);
  }

  sendBack(cargo: string): string {
    return `Returned: ${new Truck().deliver(cargo)}`;
  }
}
