FP_GEN ?= fp-gen
CFLAGS ?= -std=c99 -O2 -Wall -Wextra -pedantic -Werror

pell: pell.c f9.h
	$(CC) $(CFLAGS) -o $@ pell.c

f9.h:
	$(FP_GEN) emit c --period 9 --class 9 --name f9 -o $@
