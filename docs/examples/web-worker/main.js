const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
const element = (id) => document.getElementById(id);

element("solve").onclick = () => {
  element("solve").disabled = true;
  element("result").textContent = "";
  const [option, value] = element("method").value.split(" ");
  worker.postMessage({ variables: Number(element("variables").value), method: { [option]: value } });
};
element("stop").onclick = () => worker.postMessage("stop");

worker.onmessage = ({ data: { progress, result, error } }) => {
  if (progress) element("progress").textContent = `best ${progress.objective}, bound ${progress.bound}`;
  else element("result").textContent = error ?? `${result.status} ${result.objective}`;
  element("solve").disabled = Boolean(progress);
};
