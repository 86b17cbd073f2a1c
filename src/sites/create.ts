import type { Kernel } from "../kernel/kernel.js";
import type { GeneralStructure, NetworkStructure, TransportStructure } from "../model/formulation/formulation.js";
import { LoadedFacilities } from "./facilities.js";
import { LoadedGeneralForm } from "./general.js";
import { LoadedNetwork } from "./network.js";

export type GateStructure = TransportStructure | NetworkStructure | GeneralStructure;

export function sitesOf(
  kernel: Kernel,
  structure: GateStructure,
): LoadedFacilities | LoadedNetwork | LoadedGeneralForm {
  if (structure.type === "general") return LoadedGeneralForm.of(kernel, structure);
  return structure.type === "network" ? LoadedNetwork.of(kernel, structure) : LoadedFacilities.of(kernel, structure);
}
