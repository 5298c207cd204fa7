package dev.blemu.protocol.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.blemu.protocol.codec.Json;

/** Holds messages to the JSON Schemas. */
public final class Schemas {
    private static final String BASE = "file:/schemas/";
    private static final SchemaRegistry REGISTRY = SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12,
            builder -> builder.schemas(name -> name.startsWith(BASE) ? text(name.substring(BASE.length())) : null));

    private Schemas() {}

    public static Fields methods() {
        return Fields.from(Json.parse(text("methods.schema.json"))).object("$defs");
    }

    public static void assertRequest(Fields request) {
        assertFits("request.schema.json", request.members());
        assertFits(
                part(request.text("method") + ".params"),
                request.object("params").members());
    }

    public static void assertReply(String method, Fields reply) {
        assertFits("reply.schema.json", reply.members());
        if (reply.has("result")) {
            assertFits(part(method + ".result"), reply.get("result"));
        }
    }

    public static void assertEvent(Fields event) {
        assertFits("event.schema.json", event.members());
    }

    private static String part(String name) {
        return "methods.schema.json#/$defs/" + name;
    }

    private static void assertFits(String schema, Object value) {
        String json = Json.write(value);
        assertThat(REGISTRY.getSchema(SchemaLocation.of(BASE + schema)).validate(json, InputFormat.JSON))
                .as("%s against %.300s", schema, json)
                .isEmpty();
    }

    private static String text(String file) {
        return SpecText.read(SpecText.FOLDER.resolve("schemas").resolve(file));
    }
}
