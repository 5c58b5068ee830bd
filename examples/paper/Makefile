# Three documents from the same fragments, which nobody edits.
FP_GEN ?= fp-gen

G = --period 9 --class 9 --vars a,b,c,d --set a=s,b=0,c=s,d=0,t0=s
FRAGMENTS = sequences.tex nine.tex ninth.tex g.tex values.tex join.tex quadratics.tex

all: paper.pdf columns.pdf slides.pdf

%.pdf: %.tex body.tex $(FRAGMENTS)
	pdflatex -interaction=nonstopmode -halt-on-error $*
	pdflatex -interaction=nonstopmode -halt-on-error $*

sequences.tex:
	$(FP_GEN) list --period 9 --format latex --label tab:sequences -o $@

nine.tex:
	$(FP_GEN) emit latex --period 9 --environment theorem --label thm:nine -o $@

ninth.tex:
	$(FP_GEN) emit latex --period 9 --class 9 --vars a,b,c,d --expand-continuants \
	  --environment theorem --label thm:ninth -o $@

g.tex:
	$(FP_GEN) emit latex $(G) --expand --environment corollary --label cor:g -o $@

values.tex:
	$(FP_GEN) eval $(G) --set s=0..4 --format latex --label tab:values -o $@

join.tex:
	$(FP_GEN) emit latex --parity 10011001 --join 10111101 --set t0=0,t1=0,t2=0,t3=0,t4=0,c=c-2 \
	  --expand --environment corollary --label cor:join -o $@

quadratics.tex:
	$(FP_GEN) emit latex --period 9 --class 9 --set t1=0..1,t2=0,t3=0..1,t4=0..1 --label tab:quadratics -o $@
