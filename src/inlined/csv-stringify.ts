// The build replaces each file of this folder by the part of the library that it names, which keeps the install small.
export { stringify } from "csv-stringify/sync";
