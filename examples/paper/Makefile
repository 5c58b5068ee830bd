FP_GEN ?= fp-gen

paper.pdf: paper.tex g.tex least.tex
	pdflatex -interaction=nonstopmode paper
	pdflatex -interaction=nonstopmode paper

g.tex:
	$(FP_GEN) emit latex --quotients 2s+1,2,2s+1,1,1,2s+1,2,2s+1 --set t0=s --expand -o $@

least.tex:
	$(FP_GEN) search --period 9 --max 1e6 --least --format latex --label tab:least -o $@
