import { Endpoint } from "./endpoint.js";

console.log(new Endpoint("example.org:8080"), new Endpoint("localhost"));
