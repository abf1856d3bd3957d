export class Customer {
  constructor(
    readonly name: string,
    readonly email: string,
  ) {}
}
