export interface Light {
  shine(): string;
}
export interface AirCon {
  cool(): string;
}

export class IndianLight implements Light {
  shine(): string {
    return "230 V light";
  }
}
export class IndianAirCon implements AirCon {
  cool(): string {
    return "230 V air";
  }
}
export class AmericanLight implements Light {
  shine(): string {
    return "120 V light";
  }
}
export class AmericanAirCon implements AirCon {
  cool(): string {
    return "120 V air";
  }
}
