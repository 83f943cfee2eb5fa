BUILD ?= build
CFLAGS ?= -O2
# Contraction into fused multiply-adds would make results depend on the instruction set.
PROJECT_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -Iinclude -Isrc -pthread -fPIC -fvisibility=hidden \
	-ffp-contract=off -fno-math-errno -Wall -Wextra
LIBS = -lm -pthread

MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)
ISAS = scalar $(if $(filter x86_64-% amd64-%,$(MACHINE)),avx2 avx512) \
	$(if $(filter aarch64-% arm64-%,$(MACHINE)),neon)
ISA_FLAGS_avx2 = -DVECTOR_AVX2 -mavx2
ISA_FLAGS_avx512 = -DVECTOR_AVX512 -mavx512f -mavx512dq
ISA_FLAGS_neon = -DVECTOR_NEON

LIBRARY_SOURCES = $(wildcard $(patsubst %,src/%/*.c,support code channel decode kernel estimate construct))
LANE_SOURCES = $(wildcard src/kernel/lanes/*.c)
TOOL_SOURCES = $(wildcard src/format/*.c src/cli/*.c)
LIBRARY_OBJECTS = $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o) \
	$(foreach isa,$(ISAS),$(LANE_SOURCES:src/kernel/lanes/%.c=$(BUILD)/$(isa)/%.o))
TOOL_OBJECTS = $(TOOL_SOURCES:%.c=$(BUILD)/%.o)
COMPILE = $(CC) $(PROJECT_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

all: $(BUILD)/polarcons

$(BUILD)/polarcons: $(TOOL_OBJECTS) $(LIBRARY_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

define lane_rule
$(BUILD)/$(1)/%.o: src/kernel/lanes/%.c
	@mkdir -p $$(@D)
	$$(COMPILE) $$(ISA_FLAGS_$(1)) -c -o $$@ $$<
endef
$(foreach isa,$(ISAS),$(eval $(call lane_rule,$(isa))))

# Tests and tools link every object, so that they can reach internal functions.
$(BUILD)/internal.a: $(LIBRARY_OBJECTS) $(filter $(BUILD)/src/format/%,$(TOOL_OBJECTS))
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/tests/%: tests/%.c $(BUILD)/internal.a
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) -o $@ $< $(BUILD)/internal.a $(LIBS)

clean:
	rm -rf $(BUILD)

.PHONY: all clean
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
