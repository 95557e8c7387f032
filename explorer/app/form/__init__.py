"""The sidebar's fields: plain objects here, native controls in the browser, one Panel component.

As separate Material widgets they doubled the time that a page takes to load, for the server too.
Material's menu also cannot be opened from the keyboard.
"""
