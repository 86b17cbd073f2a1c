// A worker in the ES format can load HiGHS later, on demand.
export default { worker: { format: "es" } };
