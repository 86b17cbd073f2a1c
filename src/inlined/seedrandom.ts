export { default } from "seedrandom";
