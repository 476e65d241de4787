from apps.sheets.services.issuing import add_replacement, issue_sheet, revise_sheet

__all__ = ["add_replacement", "issue_sheet", "revise_sheet"]
