import { createExporter } from "./exporter-factory.js";

console.log(createExporter("csv").write(["a", "b"]));
