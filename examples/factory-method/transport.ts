export interface Transport {
  deliver(cargo: string): string;
}

export class Truck implements Transport {
  deliver(cargo: string): string {
    return `${cargo} by road`;
  }
}

export class Ship implements Transport {
  deliver(cargo: string): string {
    return `${cargo} by sea`;
  }
}
