# Three documents from the same commands. Nobody edits the fragments that they write.
FP_GEN ?= fp-gen

NAMES = --names F=D,C=x,H=y
THEOREM = emit latex $(NAMES) --environment theorem
COROLLARY = emit latex $(NAMES) --environment corollary
G = --period 9 --class 9 --vars a,b,c,d --set a=s,b=0,c=s,d=0,t0=s

# The arguments of fp-gen for each fragment.
degert = $(THEOREM) --polynomial 'n^2-2' --omit residues --caption 'Richaud–Degert' --label thm:degert
types = recognise 'n^2+1' 'n^2-1' 'n^2+2' 'n^2-2' --format latex --label tab:types
yokoi = $(THEOREM) --omega --polynomial 'n^2+4' --omit residues --caption Yokoi --label thm:yokoi
fields = members --omega --polynomial 'n^2+4' --squarefree --to 21 --columns n,d,unit,regulator,h --digits 6 \
  --format latex --label tab:fields
cube = $(THEOREM) --fraction '[n; (n-1)/2, 1, 1, (n-1)/2, 2n]' --omit residues --label thm:cube
madden = $(THEOREM) --polynomial '(b(1+2b*n)+n)^2 + 2(1+2b*n)' --caption Madden --label thm:madden
sequences = list --period 9 --format latex --label tab:sequences
nine = $(THEOREM) --period 9 --label thm:nine
ninth = $(THEOREM) --period 9 --class 9 --vars a,b,c,d --expand-continuants --label thm:ninth
quadratics = emit latex --period 9 --class 9 --set t1=0..1,t2=0,t3=0..1,t4=0..1 --label tab:quadratics
g = $(COROLLARY) $(G) --expand --label cor:g
values = eval $(G) --set s=0..4 --format latex --columns s,d,x,y --label tab:values
join = $(COROLLARY) --parity 10011001 --join 10111101 --set t0=0,t1=0,t2=0,t3=0,t4=0,c=c-2 --expand \
  --label cor:join

FRAGMENTS = degert types yokoi fields cube madden sequences nine ninth quadratics g values join

all: paper.pdf columns.pdf slides.pdf

paper.pdf slides.pdf: $(FRAGMENTS:%=page/%.tex)
columns.pdf: $(FRAGMENTS:%=column/%.tex)

%.pdf: %.tex body.tex
	pdflatex -interaction=nonstopmode -halt-on-error $*
	pdflatex -interaction=nonstopmode -halt-on-error $*

page/%.tex: Makefile
	@mkdir -p page
	$(FP_GEN) $($*) -o $@

# A column of article is 229pt wide.
column/%.tex: Makefile
	@mkdir -p column
	$(FP_GEN) $($*) --width 229pt -o $@
