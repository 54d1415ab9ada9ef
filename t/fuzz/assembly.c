/*
 * Reading and stamping assemblies. A stamped image must open, have the version and
 * nothing else new, whether the version fits in place or needs a section.
 */
#include "assembly/plugins.h"
#include "assembly/resources.h"
#include "assembly/stamp.h"
#include "assembly/versioninfo.h"
#include "base/utf8.h"
#include "fuzz.h"

/* All that an assembly says but for its version. */
static void
describe(const struct assembly *a, struct buf *out)
{
	struct type_index index = {.os = "Linux"};
	struct plugin_list plugins = {0};

	buf_printf(out, "%s\n", a->identity.name);
	for (uint32_t i = 0; i < a->reference_count; i++) {
		struct assembly_name reference = assembly_reference(a, i);

		buf_printf(out, "%s " ASSEMBLY_VERSION_FORMAT "\n", reference.name,
		           ASSEMBLY_VERSION_ARG(reference.version));
	}
	if (plugins_find(&index, a, &plugins, NULL) < 0)
		plugins.listed.len = 0;
	for (size_t i = 0; i < plugins.listed.len; i++) {
		const struct plugin_type *type = plugins.listed.item[i];
		size_t start = out->len;

		REQUIRE(type->roots.len > 0);
		buf_printf(out, "%s %s %s %s %s\n", type->name, type->base_type, type->display.name,
		           type->display.description, type->display.order);
		REQUIRE(utf8_is_valid(str_skip(buf_str(out), start)));
	}
	type_index_free(&index);
}

static void
check_version(const struct assembly *a, const char *version)
{
	struct versioninfo_list resources;

	REQUIRE(a->identity.version.part[0] == 7 && a->identity.version.part[3] == 0);
	REQUIRE(str_is(assembly_attribute(a, assembly_informational_version), version));
	REQUIRE(resources_find_versions(&a->pe, &resources, NULL) == 0);
	for (size_t i = 0; i < resources.len; i++) {
		struct buf text = {0};

		versioninfo_string(resources.item[i].bytes, "ProductVersion", &text);
		REQUIRE(text.len == 0 || str_is(buf_str(&text), version));
		buf_free(&text);
	}
}

/* Replace image by its stamped form, unless that is refused. */
static bool
stamp(struct buf *image, const char *version, struct str description)
{
	struct buf stamped = {0}, described = {0};
	struct assembly a;
	struct error err = {0};

	if (assembly_stamp(buf_str(image), "input", version, &stamped, NULL, &err) < 0) {
		REQUIRE(stamped.len == 0 && err.msg[0] && strcmp(err.file, "input") == 0);
		return false;
	}
	REQUIRE(assembly_parse(&a, buf_str(&stamped), NULL) == 0);
	check_version(&a, version);
	describe(&a, &described);
	REQUIRE(str_eq(buf_str(&described), description));
	buf_free(&described);
	buf_free(image);
	*image = stamped;
	return true;
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct buf image = {0}, description = {0}, long_version = {0};
	struct assembly a;

	if (assembly_parse(&a, fuzz_text(data, size), NULL) < 0)
		return 0;
	describe(&a, &description);
	buf_add(&image, data, size);
	buf_printf(&long_version, "7.8.9-beta+%09000d", 1);
	if (stamp(&image, "7.0.1", buf_str(&description)))
		stamp(&image, buf_cstr(&long_version), buf_str(&description));
	buf_free(&image);
	buf_free(&description);
	buf_free(&long_version);
	return 0;
}
