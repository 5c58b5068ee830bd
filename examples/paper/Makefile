# Three documents from the same commands. Nobody edits the fragments that they write.
FP_GEN ?= fp-gen

NAMES = --names F=D,C=x,H=y
THEOREM = emit latex $(NAMES) --environment theorem $(PROOF)
G = --period 9 --class 9 --vars a,b,c,d --set a=s,b=0,c=s,d=0,t0=s

# The arguments of fp-gen for each fragment.
lemma = emit latex --general --environment lemma --label lem:pell --cite McLaughlin
degert = $(THEOREM) --polynomial 'n^2-2' --label thm:degert
types = recognise 'n^2+1' 'n^2-1' 'n^2+2' 'n^2-2' --format latex --label tab:types
yokoi = $(THEOREM) --omega --polynomial 'n^2+4' --omit residues --label thm:yokoi
fields = members --omega --polynomial 'n^2+4' --squarefree --to 21 --columns n,d,unit,regulator,h --digits 6 \
  --format latex --label tab:fields
cube = $(THEOREM) --fraction '[n; (n-1)/2, 1, 1, (n-1)/2, 2n]' --omit residues --label thm:cube
madden = $(THEOREM) --polynomial '(b(1+2b*n)+n)^2 + 2(1+2b*n)' --label thm:madden
nine = $(THEOREM) --period 9 --label thm:nine
quadratics = emit latex --period 9 --class 9 --set t1=0..1,t2=0,t3=0..1,t4=0..1 --label tab:quadratics
g = $(THEOREM) $(G) --label thm:g
values = eval $(G) --set s=0..4 --format latex --columns s,d,x,y --label tab:values \
  --caption-tex 'The first values of $$D$$, and the least solutions of $$x^2 - Dy^2 = -1$$.'
seven = $(THEOREM) --quotients 2s+1,1,1,1,1,2s+1 --set t0=1 --label thm:seven
simplest = find --period $(PERIODS) --first --squarefree --columns period,polynomial,density --format latex --label tab:simplest
shanks = $(THEOREM) --omega --polynomial '(2^k+3)^2-8' --omit residues --label thm:shanks
powers = $(THEOREM) --polynomial '(b(1+2b*n)^k+n)^2 + 2(1+2b*n)^k' --label thm:powers
fibonacci = $(THEOREM) --quotients 'repeat(1,m)' --label thm:fibonacci

FRAGMENTS = degert types yokoi fields cube madden nine quadratics g values seven simplest shanks powers fibonacci

all: paper.pdf columns.pdf slides.pdf

paper.pdf: $(FRAGMENTS:%=page/%.tex) page/lemma.tex
columns.pdf: $(FRAGMENTS:%=column/%.tex) column/lemma.tex
slides.pdf: $(FRAGMENTS:%=slide/%.tex)

# The slides have no proofs.
page/%.tex column/%.tex: PROOF = --proof --using lem:pell

# A slide has room for half of the simplest families.
PERIODS = 1..20
slide/%.tex: PERIODS = 1..10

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

slide/%.tex: Makefile
	@mkdir -p slide
	$(FP_GEN) $($*) -o $@
