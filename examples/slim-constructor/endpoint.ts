export class Endpoint {
  readonly host: string;
  readonly port: number;

  constructor(address: string) {
    const [host, port = "80"] = address.split(":");
    if (!host) throw new Error(`No host in "${address}".`);
    this.host = host;
    this.port = Number(port);
  }
}
