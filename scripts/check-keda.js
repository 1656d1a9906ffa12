// Checks the objects in deploy/scaling.yaml against the schemas of KEDA's resources.

import { readFileSync } from "node:fs";
import * as keda from "@kubernetes-models/keda/keda.sh/v1alpha1";
import { parseAllDocuments } from "yaml";

for (const document of parseAllDocuments(readFileSync("deploy/scaling.yaml", "utf8"))) {
  const object = document.toJS();
  new keda[object.kind](object).validate();
}
