/**
 * Describes a table booking.
 * @param guests Children included.
 * @param minutes How long the table is held.
 */
export function bookTable(name: string, guests: number, minutes = 90, isOutside = false, note?: string): string {
  return `${name}: ${guests} guests for ${minutes} minutes ${isOutside ? "outside" : "inside"}. ${note ?? ""}`;
}
