#include "package/platform.h"

#include "base/compiler.h"

struct platform
platform_host(void)
{
	struct platform host = {"Linux", "AnyCPU"};

#if defined __APPLE__
	host.os = "MacOS";
#elif defined __CYGWIN__
	host.os = "Windows";
#endif
#if defined __x86_64__
	host.architecture = "x64";
#elif defined __i386__
	host.architecture = "x86";
#elif defined __aarch64__
	host.architecture = "arm64";
#elif defined __arm__
	host.architecture = "arm";
#endif
	return host;
}

static const char *
find_name(struct str name, const char *const known[], size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (str_is_nocase(name, known[i]))
			return known[i];
	return NULL;
}

const char *
platform_os_named(struct str name)
{
	static const char *const known[] = {"Windows", "Linux", "MacOS"};

	return str_is_nocase(name, "OSX") ? "MacOS" : find_name(name, known, COUNT_OF(known));
}

const char *
platform_architecture_named(struct str name)
{
	static const char *const known[] = {"AnyCPU", "x86", "x64", "arm", "arm64"};

	return find_name(name, known, COUNT_OF(known));
}

int
platform_parse(struct platform *p, const char *os, const char *architecture, struct error *err)
{
	if (os && !(p->os = platform_os_named(str_of(os))))
		return error_set(
			err, "the operating system must be one of " PLATFORM_SYSTEMS ", not '%s'",
			os);
	if (architecture && !(p->architecture = platform_architecture_named(str_of(architecture))))
		return error_set(
			err, "the architecture must be one of " PLATFORM_ARCHITECTURES ", not '%s'",
			architecture);
	return 0;
}

void
platform_complete(struct platform *p, struct platform defaults)
{
	if (!p->os)
		p->os = defaults.os;
	if (!p->architecture)
		p->architecture = defaults.architecture;
}

static bool
lists_os(const char *os_list, const char *os)
{
	struct str rest = str_trim(str_of(os_list)), name;

	if (rest.len == 0)
		return true;
	while (str_next_field(&rest, ',', &name))
		if (str_is(str_of(platform_os_named(str_trim(name))), os))
			return true;
	return false;
}

bool
platform_accepts(struct platform target, const char *os_list, const char *architecture)
{
	struct str built_for = str_of(architecture);

	if (target.os && !lists_os(os_list, target.os))
		return false;
	return !target.architecture || str_is_nocase(built_for, "AnyCPU") ||
	       str_is_nocase(built_for, "Unspecified") ||
	       str_is_nocase(built_for, target.architecture);
}
