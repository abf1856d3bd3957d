import { classWithLongList } from "../pool/long-lists";
import type { Shape } from "../shape";

export const shape: Shape = (top) => ({ ...classWithLongList(top), steps: ["builder #Parcel"] });
