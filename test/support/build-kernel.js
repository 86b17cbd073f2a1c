export { buildKernel as default } from "../../scripts/build-kernel.js";
