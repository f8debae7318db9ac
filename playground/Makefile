# Compiles the engine to WebAssembly. scripts/playground runs this in a folder of
# its own, and gives ROOT, the checkout, and ABSEIL and UTF8PROC, those libraries' sources.

# The browser has no processes, files, archives or threads. browser_host.cc
# stands in for the little of them that a replay needs.
LEFT_OUT := base/allocation_hooks.cc base/backtrace.cc host/child.cc host/leftovers.cc \
  host/process_% host/output_file.cc host/temporary_folder.cc \
  trace/formats/match.cc trace/io/compress.cc trace/io/decompress.cc trace/native/packs.cc trace/recording/% trace/workloads/% trace/save.cc \
  replacement/plugin/%
# As in the BUILD files, each of these is compiled alone, and the rest by folder.
APART := vm/make_kernel.cc mmu/vector_tlb.cc replacement/memory/accessed_run.cc trace/text/line_ends.cc
FOLDERS := trace report vm replacement prefetch mmu host base playground
REPORT := report/document.cc report/layout.cc report/html/player_data.cc

sources = $(filter-out $(LEFT_OUT) $(APART),$(shell cd $(ROOT) && find $(1) -name '*.cc' | sort))
sources_of = $(if $(filter report,$(1)),$(REPORT) $(call sources,report/steps),$(call sources,$(1)))

ABSEIL_SOURCES := $(shell cd $(ABSEIL) && find absl/base absl/container absl/hash absl/debugging \
  absl/numeric absl/profiling absl/status absl/strings absl/synchronization absl/time -name '*.cc' | grep -vE 'test|benchmark|fuzz|gentables|print_hash')

# size_t has 32 bits here, which is ample for the page's limits.
CXXFLAGS := -std=c++20 -fexperimental-library -Os -DNDEBUG -ffp-contract=off -w -Wno-c++11-narrowing -MMD -MP \
  -I. -I$(ROOT) -I$(ABSEIL) -I$(UTF8PROC) -Iinclude \
  -DHWY_COMPILE_ONLY_SCALAR -DXXH_INLINE_ALL -DMADV_POPULATE_WRITE=MADV_NORMAL '-DTEMP_FAILURE_RETRY(call)=(call)'
# Above -O1 the linker calls Binaryen, and conda-forge's is too old for its Emscripten.
LDFLAGS := -O1 -g0 -sASSERTIONS=0 --no-entry -Wl,--wrap=mmap,--wrap=mremap,--wrap=munmap \
  -sMODULARIZE -sEXPORT_NAME=createEngineModule -sSINGLE_FILE -sENVIRONMENT=web -sFILESYSTEM=0 \
  -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH -sSTACK_SIZE=1MB \
  -sEXPORTED_FUNCTIONS=_AskEngine,_free -sEXPORTED_RUNTIME_METHODS=stringToNewUTF8,UTF8ToString

OBJECTS := $(APART:%.cc=%.o) $(FOLDERS:%=%/joined.o) utf8proc.o

engine.js: $(OBJECTS) abseil.a $(ROOT)/playground/Makefile
	em++ $(LDFLAGS) $(OBJECTS) abseil.a -o $@

# These two are rewritten only if they change.
%/joined.cc: ALWAYS
	@mkdir -p $(@D)
	@printf '#include "%s"\n' $(call sources_of,$*) >$@.new
	@cmp -s $@.new $@ || mv $@.new $@
replacement/policy_headers.h: ALWAYS
	@mkdir -p $(@D)
	@(cd $(ROOT) && printf '#include "%s"\n' replacement/policies/*.h) >$@.new
	@cmp -s $@.new $@ || mv $@.new $@

%/joined.o: %/joined.cc $(ROOT)/playground/Makefile | replacement/policy_headers.h
	em++ $(CXXFLAGS) -c $< -o $@
$(APART:%.cc=%.o): %.o: $(ROOT)/%.cc $(ROOT)/playground/Makefile | replacement/policy_headers.h
	@mkdir -p $(@D)
	em++ $(CXXFLAGS) -c $< -o $@

utf8proc.o: $(UTF8PROC)/utf8proc.c
	emcc -Os -c $< -o $@
absl/%.o: $(ABSEIL)/absl/%.cc $(ROOT)/playground/Makefile
	@mkdir -p $(@D)
	em++ $(CXXFLAGS) -c $< -o $@
abseil.a: $(ABSEIL_SOURCES:%.cc=%.o)
	emar rcs $@ $^

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: ALWAYS
-include $(OBJECTS:%.o=%.d)
