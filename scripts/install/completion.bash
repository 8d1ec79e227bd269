# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for panel-auo. All that it offers comes from the command's own help.

_panel_auo()
{
	local cur prev words cword split offer
	_init_completion -s || return

	if ((cword == 1)); then
		offer="--help --version $(panel-auo --help | sed -n 's/^    \([a-z-]\+\).*/\1/p')"
	elif [[ $prev == --panel ]]; then
		offer=$(panel-auo --help | sed '1,/^models:/d' | awk '{ print $1 }')
	elif [[ $cur == -* && $split != true ]]; then
		offer=$(panel-auo "${words[1]}" --help 2>/dev/null | sed '/^$/q' | grep -o -- '--[a-z-]*')
	else
		_filedir
		return
	fi
	mapfile -t COMPREPLY < <(compgen -W "$offer" -- "$cur")
}

complete -F _panel_auo panel-auo
