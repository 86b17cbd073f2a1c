import type { Kernel } from "../kernel/kernel.js";
import type { GeneralStructure, NetworkStructure, TransportStructure } from "../model/formulation/formulation.js";
import { Facilities } from "./facilities.js";
import { General } from "./general.js";
import { Network } from "./network.js";

export type GateStructure = TransportStructure | NetworkStructure | GeneralStructure;

export function sitesOf(kernel: Kernel, structure: GateStructure): Facilities | Network | General {
  if (structure.type === "general") return General.of(kernel, structure);
  return structure.type === "network" ? Network.of(kernel, structure) : Facilities.of(kernel, structure);
}
