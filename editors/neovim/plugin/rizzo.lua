vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.rizzo", command = "setfiletype rizzo" })

local client -- one server serves every buffer

vim.api.nvim_create_autocmd("FileType", {
  pattern = "rizzo",
  callback = function(event)
    vim.cmd([[setlocal expandtab shiftwidth=2 commentstring=--\ %s]])
    local config = { name = "rizzo2go", cmd = { "rizzo2go", "lsp" } }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
